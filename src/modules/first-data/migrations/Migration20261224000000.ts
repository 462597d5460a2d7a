import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** A ledger row names its gateway. */
export class Migration20261224000000 extends Migration {
  override async up(): Promise<void> {
    this.addSql(
      "alter table first_data_transaction add gateway text not null default 'global_gateway';",
    )
  }

  override async down(): Promise<void> {
    this.addSql("alter table first_data_transaction drop gateway;")
  }
}
