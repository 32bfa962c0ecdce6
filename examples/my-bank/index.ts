import { base64, crypto, log } from "pchain-as/assembly";
import { BankAccount } from "./bank-account";

/** A ledger that shows raw storage. It checks no caller and holds no real money. */
@contract
export class MyBank {
  num_of_account: u64 = 0;

  /** The account's id is the base64 of `account_id`, or of the names' hash if that is empty. */
  @call
  open_account(
    first_name: string,
    last_name: string,
    account_id: string,
    initial_deposit: u64,
  ): void {
    const id =
      account_id != ""
        ? base64.encode(account_id)
        : base64.encode(crypto.sha256(first_name + last_name));
    new BankAccount(first_name, last_name, id, initial_deposit).save();
    this.num_of_account += 1;
    log(
      "bank_account: Open",
      `Successfully opened account for ${first_name}, ${last_name} with account_id: ${id}`,
    );
  }

  @view
  query_account_balance(account_id: string): void {
    const account = BankAccount.load(account_id);
    log(
      "bank: query_account_balance",
      account ? `The current balance is: ${account.amount}` : "No such account found",
    );
  }

  @call
  withdraw_money(account_id: string, amount_to_withdraw: u64): void {
    const topic = "bank: withdraw_money";
    const account = BankAccount.load(account_id);
    if (!account) {
      log(topic, "No such account found");
    } else if (amount_to_withdraw > account.amount) {
      log(topic, "You do not have enough funds to withdraw from this account.");
    } else {
      account.amount -= amount_to_withdraw;
      account.save();
      log(topic, account.statement());
    }
  }

  @call
  deposit_money(account_id: string, amount_to_deposit: u64): void {
    const topic = "bank: deposit_money";
    const account = BankAccount.load(account_id);
    if (!account) {
      log(topic, "No such account found");
    } else {
      account.amount += amount_to_deposit;
      account.save();
      log(topic, account.statement());
    }
  }
}
