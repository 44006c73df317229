consfree::consfree! {
    mod variables {
        data Token = Plus | Minus;
        input names : [([char], u8)];
        root = 0;
        misspelled Pluss = true; //~ mistake
        misspelled Minus = false;
        full MAX = true; //~ mistake
        full _ = false;
        given x = match x { None => false, _ => true }; //~ mistake
        text = let (admins, n) <- names in n; //~ mistake
        constant = let (name, root) <- names in name; //~ mistake
        hidden rows = let (names, 1) <- rows in names == 'a'; //~ mistake
    }
    mod rows {
        data Token = Plus | Minus;
        lower plus = true;
        lower Minus = false; //~ mistake
        late _ = 0;
        late 'a' = 1; //~ mistake
        covered b = match b { true => 1, false => 2, _ => 3 }; //~ mistake
        renamed x = x;
        renamed y = y && y; //~ mistake
    }
    mod truths {
        input bans : [u8];
        banned user = user == each bans;
        either x = choose (x == 1) (x == 2);
        chosen x = !either x; //~ mistake
        by_lambda users = any (|user| banned user) users; //~ mistake
        by_name users = any banned users; //~ mistake
        neither a b = !(a || b);
        by_parameter x = neither (either x) false; //~ mistake
    }
}

fn main() {}
