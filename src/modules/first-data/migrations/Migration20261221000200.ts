import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Reconciling: the reports that were applied, and what they taught. */
export class Migration20261221000200 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      alter table first_data_transaction add column reported_time text;

      create table first_data_report (
        id text primary key,
        environment text not null,
        store_number text not null,
        name text,
        created_by text not null,
        from_day text,
        to_day text,
        rows integer not null,
        matched integer not null default 0,
        changes integer not null default 0,
        problems integer not null default 0,
        first_day text,
        last_day text,
        open_days text[] not null default '{}',
        finished_at timestamptz,
        created_at timestamptz not null default now(),
        updated_at timestamptz not null default now(),
        deleted_at timestamptz
      );

      create table first_data_report_spelling (
        environment text not null,
        store_number text not null,
        is_answer boolean not null,
        key text not null,
        value text not null,
        primary key (environment, store_number, is_answer, key)
      );

      create table first_data_payment_number (
        schedule_id text not null references first_data_schedule (id),
        order_number text not null,
        due_date text not null,
        primary key (schedule_id, order_number)
      );
    `)
  }

  override async down(): Promise<void> {
    this.addSql(`
      drop table first_data_payment_number, first_data_report_spelling, first_data_report;
      alter table first_data_transaction drop column reported_time;
    `)
  }
}
