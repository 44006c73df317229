consfree::consfree! {
    mod program {
        // The visited sets nest. The message names the closure that causes it.

        #![class(P)] //~ restriction
        pub has_path : [(u8, [u8])] -> bool;
        has_path graph = let (v, _) :: _ = graph in visit graph v (add v none);
        visit graph v Seen = covers graph Seen || extend graph (neighbours graph v) Seen;
        extend graph [] Seen = false;
        extend graph (w :: ws) Seen = !Seen w && visit graph w (add w Seen) || extend graph ws Seen;
        covers [] Seen = true;
        covers ((v, _) :: rest) Seen = Seen v && covers rest Seen;
        neighbours ((u, ws) :: rest) v = if u == v then ws else neighbours rest v;
        add v Seen w = v == w || Seen w;
        none v = false;
    }
}

fn main() {}
