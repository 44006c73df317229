//! Mistakes in inputs, draws and pins.

consfree::consfree! {
    mod inputs {
        data Inputs = Given; //~ name
        input test : u8 -> bool; //~ type
        input limit : u8;
        input limit : u8; //~ name
        input Given : u8; //~ name
        pub input shown : u8; //~ syntax
        input self : u8; //~ name
        input size : u8;
        size = 7; //~ name
        pub applied : u8;
        applied = limit 1; //~ type
        built = [limit]; //~ cons
        near = limt; //~ name
    }
    mod draws {
        scalar = let x <- 'a' in x; //~ type
        whole b = let (^b, c) = [(1, 2)] in c; //~ type
        arrow xs = let x -> xs in x; //~ syntax
        functions = let F <- fail in F true; //~ type
    }
    mod pins {
        data Colour = Red | Green;
        clause x ^x = x; //~ syntax
        arm x y = match y { ^x => true }; //~ syntax
        call x ys = let ^[x] <- ys in true; //~ syntax
        twice ps = let (v, ^v) <- ps in v; //~ name
        constructor cs = let ^Red <- cs in true; //~ name
        function cs = let ^twice <- cs in true; //~ name
        unknown key ps = let (^kye, v) <- ps in v; //~ name
        compared F G = let ^F = G in F true; //~ type
        mistyped ps = let c = 'a' in let (^c, 1) <- [(1, 1)] in c; //~ type
        escaped x xs = choose (let [^x] = xs in [x]) [x]; //~ cons
    }
    #[deterministic]
    mod chosen {
        first xs = let x <- xs in x; //~ restriction
    }
    mod unfinished {
        input roads : [(u8, Missing)]; //~ name
        input limit : ; //~ syntax
        pub next : u8 -> u8;
        next x = let (^x, y) <- roads in emit!(y, x);
    }
}

// A module with mistakes keeps `Inputs` and `Loaded`.
fn main() {
    let loaded = unfinished::Inputs { roads: [(1, 2)], limit: 3 }.load();
    let _ = loaded.next(1).decide();
}
