import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Notices: what the operator must mend, found while a shopper was paying. */
export class Migration20261221000700 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      create table first_data_notice (
        code text primary key,
        message text not null,
        seen_at timestamptz not null
      );
    `)
  }

  override async down(): Promise<void> {
    this.addSql("drop table first_data_notice;")
  }
}
