//! Six Datalog jobs that were written before the rewriting stage, which is not tuned on them. The
//! first argument is `JOB/consfree` or `JOB/ascent`.

use peers::relations::inputs::{Code, code};
use peers::spellings::held_out::{self as peer, Methods};
use std::process::ExitCode;

consfree::consfree! {
    mod pointers { include "programs/held_out/pointers.cf"; }
    mod dead_stores { include "programs/held_out/dead_stores.cf"; }
    mod recall { include "programs/held_out/recall.cf"; }
    mod suggestions { include "programs/held_out/suggestions.cf"; }
    mod dead_code { include "programs/held_out/dead_code.cf"; }
    mod severity { include "programs/held_out/severity.cf"; }
}

fn main() -> ExitCode {
    peers::jobs! {
        pointers: code, peer::pointers,
            |Code { addresses, copies, loads, stores }|
            pointers::Inputs { addresses, copies, loads, stores }.load().points();
        dead_stores: peer::statements, peer::dead_stores,
            |[flows, reads, writes]| dead_stores::Inputs { flows, reads, writes }.load().dead();
        recall: peer::assemblies, peer::recall,
            |(products, uses)| recall::Inputs { products, uses }.load().recalled(7);
        suggestions: peer::people, peer::suggestions,
            |[homes, follows]| suggestions::Inputs { homes, follows }.load().suggested(3);
        dead_code: peer::methods, peer::dead_code,
            |Methods { methods, mains, calls, overrides }|
            dead_code::Inputs { methods, mains, calls, overrides }.load().unused();
        severity: peer::registry, peer::severity,
            |(packages, needs, advisories)|
            severity::Inputs { packages, needs, advisories }.load().worst();
    }
}
