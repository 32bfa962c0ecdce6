//! wasmer 2.3 links against a symbol that Rust no longer provides. Its singlepass compiler, the
//! one that the runtime uses, never calls it.

#[cfg(target_arch = "x86_64")]
#[no_mangle]
extern "C" fn __rust_probestack() {
    std::process::abort();
}
