// The folder overwrite/ has the facts that `rustc -Znll-facts` writes for this function.
pub fn overwrite() -> u8 {
    let mut x = 1;
    let r = &x;
    x = 2;
    *r
}
