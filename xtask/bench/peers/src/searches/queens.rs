//! Queens by backtracking, with a bit for each square. No state repeats, so it needs no memo.

use crate::Size;

pub struct Board {
    pub rows: Vec<Vec<u8>>,
    pub attacks: Vec<(u8, u8)>,
}

/// N columns, and a row too many unless the input is flipped.
pub fn input(Size { n, flip }: Size) -> Board {
    let (n, height) = (n as u8, n as u8 + u8::from(!flip));
    let rows = (0..height).map(|row| (row * n..(row + 1) * n).collect()).collect();
    let attacks = |&(a, b): &(u8, u8)| {
        let (down, across) = ((a / n).abs_diff(b / n), (a % n).abs_diff(b % n));
        a != b && (across == 0 || across == down)
    };
    let pairs = (0..n * height).flat_map(|a| (0..n * height).map(move |b| (a, b)));
    Board { rows, attacks: pairs.filter(attacks).collect() }
}

pub fn solvable(board: &Board) -> bool {
    fn place(rows: &[Vec<u8>], attacked: &[[u128; 2]; 256], queens: [u128; 2]) -> bool {
        let [row, rest @ ..] = rows else { return true };
        row.iter().any(|&square| {
            let [low, high] = attacked[usize::from(square)];
            low & queens[0] == 0
                && high & queens[1] == 0
                && place(rest, attacked, with(queens, square))
        })
    }
    let mut attacked = [[0; 2]; 256];
    for &(square, other) in &board.attacks {
        attacked[usize::from(square)] = with(attacked[usize::from(square)], other);
    }
    place(&board.rows, &attacked, [0; 2])
}

fn with(mut squares: [u128; 2], square: u8) -> [u128; 2] {
    squares[usize::from(square / 128)] |= 1 << (square % 128);
    squares
}
