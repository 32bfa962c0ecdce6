import { log } from "pchain-as/assembly";

@contractField
class Gender {
  name: string = "";
  description: string = "";
}

/** Fields are storage: each is read when first used, and written only if it changed. */
@contract
export class MyLittlePony {
  name: string = ""; // key [0]
  age: u32 = 0; // key [1]
  gender: Gender = new Gender(); // keys [2][0] and [2][1]

  @view
  self_introduction(): string {
    const gender = this.gender;
    return `Hi, I am ${this.name}. Age of ${this.age}. I am ${gender.name} that means ${gender.description}.`;
  }

  /** One read and one write. Fails the call on overflow. */
  @call
  grow_up(): void {
    this.age += 1;
  }

  @call
  change_pony(name: string, age: u32, gender_name: string, description: string): void {
    log("update_gender", `update name:${name} description: ${description}`);
    this.name = name;
    this.age = age;
    this.gender.name = gender_name;
    this.gender.description = description;
  }
}
