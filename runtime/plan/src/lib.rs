//! Plans how a program is decided.
