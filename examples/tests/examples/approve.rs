//! The policy for payments.

use crate::APPROVE;
use crate::running::{check, file};

const MEMBERS: &str = "examples/samples/members.csv";
const MANDATES: &str = "examples/samples/mandates.csv";

#[track_caller]
fn asks(request: &str, code: i32, part: &str) {
    check(
        APPROVE,
        &Vec::from_iter([MEMBERS, MANDATES].into_iter().chain(request.split(' '))),
        code,
        part,
    );
}

#[test]
fn each_condition_of_a_mandate_counts_up_to_its_edge() {
    asks("ada payroll 50000 08:00 10.1.255.255", 0, "treasury: it covers");
    asks("ada payroll 50000 17:59 ::ffff:10.1.0.1", 0, "treasury: it covers");
    asks("ada payroll 50000.01 08:00 10.1.0.1", 1, "treasury: the amount is over its limit");
    asks("ada payroll 1000 18:00 10.1.0.1", 1, "treasury: it is outside its hours");
    asks("ada payroll 1000 12:00 10.2.0.0", 1, "treasury: the address is outside its network");
    asks("ada payroll 999.99 07:59 8.8.8.8", 0, "on-call: it covers");
    asks("bo travel 5 03:00 2001:db8::1", 0, "sales: it covers");
    asks("bo travel 5 03:00 10.1.0.1", 1, "sales: the address is outside its network");
    asks("bo payroll 5 12:00 10.1.0.1", 1, "none of the user's teams");
    asks("eve payroll 5 12:00 10.1.0.1", 1, "none of the user's teams");
}

#[test]
fn a_malformed_request_or_mandate_is_an_error() {
    asks("ada payroll 1.005 12:00 10.1.0.1", 2, "write an amount");
    asks("ada payroll -1 12:00 10.1.0.1", 2, "write an amount");
    asks("ada payroll 1 24:00 10.1.0.1", 2, "write a time");
    asks("ada payroll 1 12:00 10.1", 2, "invalid IP address");
    let mandates = &file("a,b,1,08:00,09:00,10.0.0.0/8\na,b,1,08:00,09:00,10.0.0.0/33");
    check(APPROVE, &[MEMBERS, mandates, "a", "b", "1", "08:00", "::1"], 2, "line 2, column 6");
}

#[test]
fn each_request_sees_the_memberships_of_its_moment() {
    let sample =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/events.csv"));
    let events = &file(sample.unwrap().split_once('\n').unwrap().1.repeat(100));
    let verdicts = ["refused", "approved", "approved", "refused"];
    let lines = verdicts.map(|word| format!("{word}: \"cy\" for \"payroll\"\n")).concat();
    check(APPROVE, &[MEMBERS, MANDATES, events], 0, &lines.repeat(100));
    let events = &file("join,cy,sales,,,,\nquit,cy,sales,,,,");
    check(APPROVE, &[MEMBERS, MANDATES, events], 2, "line 2, column 1");
}
