import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** What was recorded on a merchant's word, or a report's, can be taken back. */
export class Migration20261224000400 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      alter table first_data_transaction
        add taken_back_at timestamptz, add takes_back jsonb, add corrected_at timestamptz;
    `)
  }

  override async down(): Promise<void> {
    this.addSql(
      "alter table first_data_transaction drop taken_back_at, drop takes_back, drop corrected_at;",
    )
  }
}
