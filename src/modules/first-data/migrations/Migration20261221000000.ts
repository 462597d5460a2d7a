import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Has the scheduled check look at every approved charge and schedule once, as time allows. */
export class Migration20261221000000 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      update first_data_transaction set review_at = created_at
      where outcome = 'approved'
        and operation in ('preauth', 'sale', 'forced_ticket', 'installment', 'periodic_submit');
    `)
  }
}
