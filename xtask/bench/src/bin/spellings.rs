//! Datalog jobs as a user first writes them. The first argument is `JOB/consfree` or `JOB/ascent`.

use peers::spellings::{datalog, inputs};
use std::process::ExitCode;

consfree::consfree! {
    mod unreached { include "programs/spellings/unreached.cf"; }
    mod dom { include "programs/spellings/dom.cf"; }
    mod scc { include "programs/spellings/scc.cf"; }
    mod join_where { include "programs/spellings/join_where.cf"; }
    mod join_poor { include "programs/spellings/join_poor.cf"; }
    mod triangles { include "programs/spellings/triangles.cf"; }
    mod tc_right_few { include "programs/spellings/tc_right_few.cf"; }
    mod cc { include "programs/spellings/cc.cf"; }
    mod tc_rel_from { include "programs/spellings/tc_rel_from.cf"; }
    mod tc_left_to { include "programs/spellings/tc_left_to.cf"; }
    mod tc_right_to { include "programs/spellings/tc_right_to.cf"; }
    mod users_of_doc { include "programs/spellings/users_of_doc.cf"; }
    mod cspa { include "programs/spellings/cspa.cf"; }
    mod tc_rel_all { include "programs/spellings/tc_rel_all.cf"; }
    mod sg_rel { include "programs/spellings/sg_rel.cf"; }
}

fn main() -> ExitCode {
    use inputs::{Drive, Graph, Shop};
    peers::jobs! {
        unreached: inputs::directed, datalog::unreached,
            |Graph { nodes, edges }| unreached::Inputs { nodes, edges }.load().dead();
        dom: inputs::flow_graph, datalog::dominators,
            |Graph { nodes, edges }| dom::Inputs { nodes, edges }.load().pairs();
        scc: inputs::directed, datalog::strong_components,
            |Graph { nodes, edges }| scc::Inputs { nodes, edges }.load().labels();
        join_where: inputs::shop, datalog::bought,
            |Shop { customers, parts, orders, items }|
            join_where::Inputs { customers, parts, orders, items }.load().bought(1, 2);
        join_poor: inputs::shop, datalog::bought,
            |Shop { customers, parts, orders, items }|
            join_poor::Inputs { customers, parts, orders, items }.load().bought(1, 2);
        triangles: inputs::skewed, datalog::triangles,
            |edges| triangles::Inputs { edges }.load().triangles();
        tc_right_few: inputs::directed, datalog::paths_from_two,
            |Graph { edges, .. }| tc_right_few::Inputs { edges }.load().pairs([0, 1]);
        cc: inputs::undirected, datalog::components,
            |Graph { nodes, edges }| cc::Inputs { nodes, edges }.load().labels();
        tc_rel_from: inputs::directed, datalog::from_zero,
            |Graph { edges, .. }| tc_rel_from::Inputs { edges }.load().from(0);
        tc_left_to: inputs::directed, datalog::to_zero,
            |Graph { edges, .. }| tc_left_to::Inputs { edges }.load().to(0);
        tc_right_to: inputs::directed, datalog::to_zero,
            |Graph { edges, .. }| tc_right_to::Inputs { edges }.load().to(0);
        users_of_doc: inputs::drive, datalog::audience,
            |Drive { users, documents, members, parents, viewers }|
            users_of_doc::Inputs { users, documents, members, parents, viewers }
                .load()
                .audience(&documents[7]);
        cspa: inputs::modules, datalog::aliases,
            |[assign, deref]| cspa::Inputs { assign, deref }.load().alias();
        tc_rel_all: inputs::directed, datalog::closure,
            |Graph { edges, .. }| tc_rel_all::Inputs { edges }.load().pairs();
        sg_rel: inputs::generations, datalog::same_generation,
            |parents| sg_rel::Inputs { parents }.load().pairs();
    }
}
