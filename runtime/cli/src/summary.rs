//! What `check` prints.

use consfree::Program;

pub fn of(program: &Program) -> Vec<String> {
    let profile = program.profile();
    let yes_or_no = |holds| String::from(if holds { "yes" } else { "no" });
    let mut rows = vec![
        ("class", profile.class.map_or("none (allow_cons)".into(), |class| class.to_string())),
        ("data order", profile.data_order.to_string()),
        ("arrow depth", profile.arrow_depth.to_string()),
        ("unitary", yes_or_no(profile.unitary)),
        ("deterministic", yes_or_no(profile.deterministic)),
        ("tail recursive", yes_or_no(profile.tail_recursive)),
        ("primitive rec.", yes_or_no(profile.primitive_recursive)),
    ];
    let degrees = program.degrees().unwrap_or_default();
    let greatest = degrees.iter().max_by_key(|degree| degree.exponent);
    rows.push(("degree", greatest.map_or("none proved".into(), ToString::to_string)));
    let has_nats = consfree::__private::ir_of(program).has_nats();
    rows.extend(
        has_nats.then(|| ("size", "n counts the value of each `nat`, and not its digits".into())),
    );
    for (input, reload) in program.inputs().into_iter().zip(program.reloads()) {
        rows.push(("input", input));
        rows.extend(reload.map(|reason| ("", format!("an edit copies it all, since {reason}"))));
    }
    for (position, entry) in program.entries().into_iter().enumerate() {
        rows.push(("entry", entry));
        rows.extend(degrees.get(position).map(|it| ("", format!("{it}, since {}", it.reason))));
    }
    rows.into_iter().map(|(name, value)| format!("{name:<16}{value}")).collect()
}
