import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Finds the rows that still have a shopper's address to forget, however many have none. */
export class Migration20261221000300 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      create index first_data_transaction_addresses on first_data_transaction (created_at)
        where network is not null
          or (ip is not null and (consent_text is null or outcome in ('declined', 'failed')));
    `)
  }

  override async down(): Promise<void> {
    this.addSql("drop index first_data_transaction_addresses;")
  }
}
