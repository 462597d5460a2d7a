import { Migration } from "@medusajs/framework/mikro-orm/migrations"

const TIMESTAMPS = `
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  deleted_at timestamptz`

/** Recurring billing: plans, schedules and the payments that fall due. */
export class Migration20261220000200 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      create table first_data_plan (
        variant_id text primary key,
        every_count integer not null,
        every_unit text not null,
        payments integer,
        retries integer not null,
        ${TIMESTAMPS}
      );

      create table first_data_schedule (
        id text primary key,
        cart_id text not null,
        order_id text,
        opening_id text not null references first_data_transaction (id),
        plan_key text not null,
        title text not null,
        contents jsonb not null,
        agreement_text text not null,
        agreement_ip text,
        request jsonb,
        state text not null,
        next_date text,
        ${TIMESTAMPS}
      );
      create index first_data_schedule_cart on first_data_schedule (cart_id);
      create index first_data_schedule_order on first_data_schedule (order_id);
      create index first_data_schedule_due on first_data_schedule (next_date);

      create table first_data_installment (
        id text primary key,
        schedule_id text not null references first_data_schedule (id),
        due_date text not null,
        amount_cents integer not null,
        state text not null check (state in ('expected', 'paid', 'failed')),
        marked_by text,
        marked_at timestamptz,
        note text,
        order_id text unique check ((order_id is not null) = (state = 'paid')),
        ordered_at timestamptz,
        ${TIMESTAMPS},
        unique (schedule_id, due_date)
      );
      create index first_data_installment_state on first_data_installment (state, due_date);
    `)
  }

  override async down(): Promise<void> {
    this.addSql("drop table first_data_installment, first_data_schedule, first_data_plan;")
  }
}
