import { Migration } from "@medusajs/framework/mikro-orm/migrations"

const SEARCHED = ["reference", "approval_code", "last4", "amount_cents", "schedule_id"]
const OPENS = "operation in ('preauth', 'sale', 'forced_ticket', 'installment')"

/** Adds the rows of a query to the hourly totals, or takes them off where `sign` is -1. */
const tally = (rows: string): string => `
  insert into first_data_volume as volume (environment, mode, hour, outcome, count, cents)
  select environment, mode, date_trunc('hour', created_at, 'UTC'), outcome,
    sum(sign), sum(sign * amount_cents)
  from (${rows}) as changed
  where ${OPENS} and outcome in ('approved', 'declined')
  group by 1, 2, 3, 4
  on conflict (environment, mode, hour, outcome)
  do update set count = volume.count + excluded.count, cents = volume.cents + excluded.cents;`

/** What the admin panel reads: indexes for its search, totals for its chart, connection tests. */
export class Migration20261220000100 extends Migration {
  override async up(): Promise<void> {
    for (const column of SEARCHED) {
      this.addSql(`
        create index first_data_transaction_${column}
          on first_data_transaction (${column}, created_at, id) where ${column} is not null;
      `)
    }
    this.addSql(`
      create index first_data_transaction_kind
        on first_data_transaction (outcome, operation, method, environment, created_at, id);

      create table first_data_volume (
        environment text not null,
        mode text not null,
        hour timestamptz not null,
        outcome text not null,
        count integer not null,
        cents bigint not null,
        primary key (environment, mode, hour, outcome)
      );
      ${tally("select *, 1 as sign from first_data_transaction")}

      create function first_data_tally_inserted() returns trigger language plpgsql as $$
      begin
        ${tally("select *, 1 as sign from inserted")}
        return null;
      end $$;
      create trigger first_data_tally_inserted after insert on first_data_transaction
        referencing new table as inserted
        for each statement execute function first_data_tally_inserted();

      create function first_data_tally_updated() returns trigger language plpgsql as $$
      begin
        ${tally("select new.*, 1 as sign union all select old.*, -1")}
        return null;
      end $$;
      create trigger first_data_tally_updated after update on first_data_transaction
        for each row
        when (new.${OPENS} and (new.outcome <> old.outcome or new.created_at <> old.created_at))
        execute function first_data_tally_updated();

      create table first_data_connection_test (
        environment text not null,
        store_number text not null,
        fingerprint text not null,
        connected boolean not null,
        reason text,
        message text,
        gateway_text text,
        tested_at timestamptz not null,
        primary key (environment, store_number, fingerprint)
      );
    `)
  }

  override async down(): Promise<void> {
    const indexes = [...SEARCHED, "kind"].map((name) => `first_data_transaction_${name}`)
    this.addSql(`
      drop function first_data_tally_inserted, first_data_tally_updated cascade;
      drop table first_data_volume, first_data_connection_test;
      drop index ${indexes.join(", ")};
    `)
  }
}
