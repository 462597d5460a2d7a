import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Schedules follow their orders, and have events. What has happened so far counts as announced. */
export class Migration20261221000100 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      alter table first_data_schedule
        add column addresses jsonb not null default '{}',
        add column pricing jsonb,
        add column announced jsonb;

      create table first_data_schedule_event (
        schedule_id text not null references first_data_schedule (id),
        key text not null,
        created_at timestamptz not null default now(),
        primary key (schedule_id, key)
      );

      update first_data_schedule as schedule set announced = (
        select jsonb_build_object('count', 0, 'facts', jsonb_build_object(
          'amount', amount_cents::text,
          'interval', concat_ws(' ', terms -> 'every' ->> 'count', terms -> 'every' ->> 'unit'),
          'card', concat_ws(' ', last4, exp_month, exp_year)))
        from first_data_transaction
        where gateway_order_id = schedule.id
          and outcome = 'approved'
          and operation in ('periodic_submit', 'periodic_modify')
        order by created_at desc, id desc
        limit 1)
      where order_id is not null;

      insert into first_data_schedule_event (schedule_id, key)
      select id, 'started' from first_data_schedule where announced is not null
      union all
      select id, 'ended' from first_data_schedule where state in ('finished', 'canceled')
      union all
      select schedule_id, 'payment_' || state || ':' || due_date
      from first_data_installment where state <> 'expected';
    `)
  }

  override async down(): Promise<void> {
    this.addSql(`
      drop table first_data_schedule_event;
      alter table first_data_schedule
        drop column addresses, drop column pricing, drop column announced;
    `)
  }
}
