import { Migration } from "@medusajs/framework/mikro-orm/migrations"

const TIMESTAMPS = `
  created_at timestamptz not null default now(),
  updated_at timestamptz not null default now(),
  deleted_at timestamptz`

/** Settings, accounts, the ledger and the needs-attention list. */
export class Migration20261220000000 extends Migration {
  override async up(): Promise<void> {
    this.addSql(`
      create table first_data_settings (
        id text primary key check (id = 'settings'),
        version integer not null default 0,
        overrides jsonb not null default '{}',
        store_numbers jsonb not null default '{}',
        checked_until timestamptz not null default now(),
        ${TIMESTAMPS}
      );
      insert into first_data_settings (id) values ('settings');

      create table first_data_settings_change (
        id text primary key,
        version integer not null unique,
        actor_id text not null,
        changes jsonb not null,
        ${TIMESTAMPS}
      );

      create table first_data_account (
        id text primary key,
        environment text not null,
        store_number text not null,
        sealed_pem text not null,
        subject text not null,
        fingerprint text not null,
        expires_at timestamptz not null,
        ${TIMESTAMPS},
        unique (environment, store_number)
      );

      create table first_data_transaction (
        id text primary key,
        scope text not null,
        sequence integer not null,
        operation text not null,
        outcome text not null
          check (outcome in ('in_flight', 'approved', 'declined', 'failed', 'unknown')),
        amount_cents integer not null check (amount_cents >= 0),
        deadline timestamptz not null,
        environment text not null,
        store_number text not null,
        mode text not null,
        gateway_order_id text not null,
        cart_id text,
        order_id text,
        payment_collection_id text,
        payment_session_id text,
        record_id text,
        schedule_id text,
        terms jsonb,
        method text not null,
        brand text,
        last4 text check (length(last4) <= 4),
        exp_month integer,
        exp_year integer,
        origin text,
        ip text,
        network text,
        strike boolean not null default false,
        created_by text,
        consent_text text,
        po_number text,
        invoice_number text,
        tax_cents integer,
        tax_exempt boolean,
        reason text,
        message text,
        gateway_code text,
        gateway_text text,
        reference text,
        approval_code text,
        tdate text,
        auth_response text,
        street_check text,
        zip_check text,
        card_code_check text,
        verdict text,
        released_at timestamptz,
        resolved_by text,
        resolved_at timestamptz,
        resolution_note text,
        review_at timestamptz,
        ${TIMESTAMPS}
      );

      -- Two servers that decide from the same rows both claim the next number; one of them loses.
      create unique index first_data_transaction_next
        on first_data_transaction (scope, sequence);
      create unique index first_data_transaction_one_in_flight
        on first_data_transaction (gateway_order_id) where outcome = 'in_flight';
      create unique index first_data_transaction_one_per_session
        on first_data_transaction (payment_session_id)
        where operation in ('preauth', 'sale', 'forced_ticket', 'installment')
          and outcome in ('in_flight', 'approved') and released_at is null;
      create unique index first_data_transaction_one_postauth
        on first_data_transaction (gateway_order_id)
        where operation = 'postauth' and outcome in ('in_flight', 'approved', 'unknown');
      create unique index first_data_transaction_one_per_record
        on first_data_transaction (record_id)
        where record_id is not null and outcome in ('in_flight', 'approved', 'unknown');

      create index first_data_transaction_gateway_order on first_data_transaction (gateway_order_id);
      create index first_data_transaction_session on first_data_transaction (payment_session_id);
      create index first_data_transaction_order on first_data_transaction (order_id);
      create index first_data_transaction_created on first_data_transaction (created_at, id);
      create index first_data_transaction_strikes
        on first_data_transaction (network, created_at) where strike;
      create index first_data_transaction_review
        on first_data_transaction (review_at) where review_at is not null;

      create table first_data_attention (
        id text primary key,
        subject text not null,
        kind text not null,
        about_id text not null,
        status text not null check (status in ('open', 'settled', 'dismissed')),
        message text not null,
        amount_cents integer not null,
        transaction_id text references first_data_transaction (id),
        order_id text,
        cart_id text,
        closed_at timestamptz,
        closed_by text,
        note text,
        ${TIMESTAMPS}
      );
      create unique index first_data_attention_once
        on first_data_attention (subject, kind, about_id) where status <> 'settled';
      create index first_data_attention_status on first_data_attention (status, created_at);
    `)
  }

  override async down(): Promise<void> {
    this.addSql(`
      drop table first_data_attention, first_data_transaction, first_data_account,
        first_data_settings_change, first_data_settings;
    `)
  }
}
