// examples/my-bank with the log texts of ParallelChain's Rust source, indentation and all. Logged
// bytes cost gas, and the example's are fewer, so this is the one that is compared with Rust.
import { base64, crypto, log } from "pchain-as/assembly";
import { BankAccount } from "../../examples/my-bank/bank-account";

@contract
export class MyBank {
  num_of_account: u64 = 0;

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
      `Successfully opened \n            account for ${first_name}, ${last_name} \n            with account_id: ${id}`,
    );
  }

  @view
  query_account_balance(account_id: string): void {
    const account = BankAccount.load(account_id);
    log(
      "bank: query_account_balance",
      account
        ? `The current balance is : \nName: ${account.first_name} ${account.last_name}\nAccount Number: ${account.account_id}\nBalance: ${account.amount}`
        : "No such account found",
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
      log(
        topic,
        `The updated balance is: \n\n                            Name: ${account.first_name} ${account.last_name}\n\n                            Account Number: ${account.account_id}\n\n                            Balance: ${account.amount}`,
      );
    }
  }

  @call
  deposit_money(account_id: string, amount_to_deposit: u64): void {
    const account = BankAccount.load(account_id);
    if (!account) {
      log("bank: query_account_balance", "No such account found");
    } else {
      account.amount += amount_to_deposit;
      account.save();
      log("bank: deposit_money", account.statement());
    }
  }
}
