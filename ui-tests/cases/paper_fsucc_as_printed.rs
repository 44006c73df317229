consfree::consfree! {
    mod program {
        // The paper passes `set` its value and position in the wrong order.
        pub first : [bool] -> bool;
        first xs = fsucc nothing [] xs;
        nothing : [bool] -> bool;
        nothing xs = false;
        fsucc : ([bool] -> bool) -> [bool] -> [bool] -> bool;
        fsucc F [] = if F [] then set F [] false else set F [] true; //~ type
        set : ([bool] -> bool) -> bool -> [bool] -> [bool] -> bool;
        set F val xs ys = if xs == ys then val else F ys;
    }
}

fn main() {}
