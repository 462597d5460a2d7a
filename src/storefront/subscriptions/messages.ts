/** These come on top of the payment form's, whose card fields and errors are used here too. */
export const SUBSCRIPTION_MESSAGES = {
  "subscriptions.none":
    "You have no subscriptions. For one bought as a guest, use the link in its emails.",
  "subscriptions.signed_out": "Log in to see your subscriptions.",
  "subscriptions.unavailable": "Your subscriptions could not be loaded. Check your connection.",
  "subscriptions.no_answer":
    "We could not find out whether the change was made. Close this to see how your subscription stands.",
  "subscriptions.active": "Active",
  "subscriptions.past_due": "Past due",
  "subscriptions.waiting": "Waiting for the store",
  "subscriptions.finished": "Finished",
  "subscriptions.canceled": "Canceled",
  "subscriptions.waiting.cancel":
    "The cancellation is waiting for the store. Until it is done, your card may still be charged.",
  "subscriptions.waiting.modify":
    "A change to {price} is waiting for the store. Until it is done, the present terms hold.",
  "subscriptions.waiting.unknown": "The store is checking whether a change went through.",
  "subscriptions.missed":
    "Your payment of {amount} on {date} did not go through. Replace your card to keep your subscription.",
  "subscriptions.expiring":
    "Your card expires before one of your coming payments. Replace it to keep your subscription.",

  "subscriptions.items": "Items",
  "subscriptions.amount": "Amount",
  "subscriptions.day": "{amount} every day",
  "subscriptions.days": "{amount} every {count} days",
  "subscriptions.month": "{amount} every month",
  "subscriptions.months": "{amount} every {count} months",
  "subscriptions.year": "{amount} every year",
  "subscriptions.years": "{amount} every {count} years",
  "subscriptions.next": "Next payment",
  "subscriptions.last": "Last payment",
  "subscriptions.card.summary": "{brand} ending in {last4}, expires {expiry}",
  "subscriptions.address": "Delivery address",
  "subscriptions.orders": "Past orders",
  "subscriptions.order": "Order #{order}",

  "subscriptions.back": "Back",
  "subscriptions.sending": "Sending…",
  "subscriptions.card.open": "Replace card",
  "subscriptions.card.about": "Nothing is charged now. This card pays from {date} on.",
  "subscriptions.card.about.last":
    "This card will be charged {amount} tomorrow, for your last payment.",
  "subscriptions.card.billing": "This card has another billing address than {address}",
  "subscriptions.card.submit": "Save card",
  "subscriptions.card.done": "Your card has been replaced.",
  "subscriptions.address.open": "Change address",
  "subscriptions.address.submit": "Save address",
  "subscriptions.address.done": "Your delivery address has been changed.",
  "subscriptions.price": "Agree to the new amount",
  "subscriptions.price.about":
    "With tax and shipping to {address}, you will pay {price} from {date} on. You now pay {amount}.",
  "subscriptions.price.submit": "Agree and save",
  "subscriptions.confirm": "Confirm with your card",
  "subscriptions.confirm.about":
    "With your card, the change is made at once and nothing is charged now. Without it, the store makes the change for you.",
  "subscriptions.confirm.submit": "Confirm",
  "subscriptions.confirm.skip": "Go on without card",
  "subscriptions.cancel.open": "Cancel subscription",
  "subscriptions.cancel.about": "{title} will end, and no payment after today will be charged.",
  "subscriptions.cancel.submit": "Yes, cancel",
  "subscriptions.cancel.keep": "Keep subscription",
  "subscriptions.cancel.now": "Cancel now with your card",
  "subscriptions.cancel.done": "Your subscription has been canceled.",
  "subscriptions.cancel.sent": "The store has your cancellation.",

  "address.first_name": "First name",
  "address.last_name": "Last name",
  "address.company": "Company",
  "address.address_1": "Street address",
  "address.address_2": "Apartment or suite",
  "address.city": "City",
  "address.province": "State",
  "address.postal_code": "ZIP code",
  "address.country_code": "Country",
  "address.phone": "Phone",
  "address.missing": "Fill this in.",
}

export type SubscriptionMessageKey = keyof typeof SUBSCRIPTION_MESSAGES
