//! The `consfree!` macro.
