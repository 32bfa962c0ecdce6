import { log, storage, utf8 } from "pchain-as/assembly";

/** The smallest tour of the SDK: logs, arguments, return values and raw storage. */
@contract
export class Hello {
  @call
  hello(): void {
    log("topic: Hello", "Hello, Contract");
  }

  /** Greets `name`, and returns its length in bytes. */
  @call
  hello_from(name: string): u32 {
    log("topic: Hello From", `Hello, Contract. From: ${name}`);
    return utf8.encode(name).length;
  }

  /** Stores nine values of 10 KB. Stored bytes are dear: this takes most of a block's gas. */
  @call
  hello_set_many(): void {
    for (let index: u32 = 1; index < 10; index++) {
      storage.set(`hello-key-${index}`, new Uint8Array(10 * 1024));
    }
  }

  @call
  hello_read_many(): void {
    for (let index: u32 = 1; index < 10; index++) {
      const key = `hello-key-${index}`;
      const value = storage.get(key);
      if (value) log("topic: Hello read", `key: ${key}, len: ${value.length}`);
    }
  }

  @view
  i_say_hello(): string {
    return "you say world!";
  }
}
