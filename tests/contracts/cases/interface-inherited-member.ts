interface Priced {
  cost(): u32;
}
class Item {
  cost(): u32 {
    return 6;
  }
}
class Book extends Item implements Priced {}

@contract
export class C {
  @view
  cost(): u32 {
    const thing: Priced = new Book();
    return thing.cost();
  }
}
