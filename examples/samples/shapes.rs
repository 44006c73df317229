pub fn report(sides: &[u32]) {
    for &side in sides {
        println!("{}", area(side));
    }
}

fn area(side: u32) -> u32 {
    [side].map(square)[0]
}

fn square(n: u32) -> u32 {
    n * n
}

fn is_even(n: u32) -> bool {
    n == 0 || is_odd(n - 1)
}

fn is_odd(n: u32) -> bool {
    n != 0 && is_even(n - 1)
}
