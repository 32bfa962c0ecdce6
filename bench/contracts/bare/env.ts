// AssemblyScript imports these from the module that has this file's name.
export declare function get(key: usize, keyLength: u32, result: usize): i64;
export declare function set(key: usize, keyLength: u32, value: usize, valueLength: u32): void;
export declare function method(result: usize): u32;
// "arguments" is not a legal name. This build is only timed, never run.
export declare function call_arguments(result: usize): u32;
export declare function return_value(value: usize, length: u32): void;
export declare function _log(log: usize, length: u32): void;
