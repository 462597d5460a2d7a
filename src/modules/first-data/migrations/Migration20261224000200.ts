import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Subscriptions keep their past, are priced again in time and can be past due. Entries have groups. */
export class Migration20261224000200 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      alter table first_data_schedule
        add versions jsonb not null default '[]', add reprice_at timestamptz;
      create index first_data_schedule_reprice
        on first_data_schedule (reprice_at) where reprice_at is not null;

      alter table first_data_installment add excused boolean not null default false;
      -- A merchant who marked a payment as failed was told that its subscription goes on. Where a
      -- later payment has fallen due since, that one decides.
      update first_data_installment as failed set excused = true
      where state = 'failed' and note is distinct from 'From the gateway''s report.' and exists (
        select from first_data_installment
        where schedule_id = failed.schedule_id and due_date > failed.due_date);

      -- The scheduled check looks at each of them, once it has caught up on the upgrade's pause.
      update first_data_schedule
      set reprice_at = (select checked_until from first_data_settings) + interval '1 hour'
      where state in ('active', 'unknown')
        or id in (select schedule_id from first_data_installment where state = 'failed');

      alter table first_data_attention add group_key text;
      create index first_data_attention_group
        on first_data_attention (status, group_key) where group_key is not null;
    `)
  }

  override async down(): Promise<void> {
    this.addSql(`
      delete from first_data_attention where group_key = subject;
      alter table first_data_attention drop group_key;
      alter table first_data_installment drop excused;
      alter table first_data_schedule drop versions, drop reprice_at;
    `)
  }
}
