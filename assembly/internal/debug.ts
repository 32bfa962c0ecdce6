// Imported by debug builds only, from the module `debug`. The text is `size` bytes of UTF-16.

export declare function fail(text: usize, size: usize): void;
export declare function print(text: usize, size: usize): void;
