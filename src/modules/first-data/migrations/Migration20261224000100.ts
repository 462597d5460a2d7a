import { Migration } from "@medusajs/framework/mikro-orm/migrations"

/** Clover: its accounts, what a ledger row needs to find its charge, and turns at its rate limit. */
export class Migration20261224000100 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      alter table first_data_settings add merchant_ids jsonb not null default '{}';

      create table first_data_clover_account (
        environment text not null,
        merchant_id text not null,
        public_token text not null,
        sealed_token text not null,
        primary key (environment, merchant_id)
      );

      alter table first_data_transaction
        add token text, add charge_id text, add looked_up_at timestamptz;
      -- A lost charge is found by its token, so no two attempts that may have spent one share it.
      create unique index first_data_transaction_one_per_token
        on first_data_transaction (token) where token is not null and outcome <> 'failed';
      create index first_data_transaction_charge
        on first_data_transaction (charge_id, created_at, id) where charge_id is not null;

      create table first_data_clover_turn (
        slot integer primary key,
        free_at timestamptz not null default now()
      );
      insert into first_data_clover_turn (slot) select generate_series(1, 5);
    `)
  }

  override async down(): Promise<void> {
    this.addSql(`
      drop table first_data_clover_turn, first_data_clover_account;
      alter table first_data_transaction drop token, drop charge_id, drop looked_up_at;
      alter table first_data_settings drop merchant_ids;
    `)
  }
}
