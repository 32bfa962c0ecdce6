import { deserialize, serialize, storage } from "pchain-as/assembly";

/** One Borsh value, kept in raw storage under its id. */
@borsh
export class BankAccount {
  constructor(
    public first_name: string,
    public last_name: string,
    public account_id: string,
    public amount: u64,
  ) {}

  static load(id: string): BankAccount | null {
    const bytes = storage.get(id);
    return bytes ? deserialize<BankAccount>(bytes) : null;
  }

  save(): void {
    storage.set(this.account_id, serialize(this));
  }

  statement(): string {
    return `The updated balance is: \nName: ${this.first_name} ${this.last_name}\nAccount Number: ${this.account_id}\nBalance: ${this.amount}`;
  }
}
