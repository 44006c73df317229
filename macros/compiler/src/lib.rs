//! The compiler behind `consfree!`.
