// The programs to start from.

import brackets from "../../programs/brackets.cf";
import parts from "../../programs/parts.cf";
import route from "../../programs/route.cf";
import bicycle from "../../samples/bicycle.csv";
import roads from "../../samples/roads.csv";
import access from "../programs/access.cf";
import counterExp from "../programs/counter_exp.cf";
import counterPoly from "../programs/counter_poly.cf";
import counterPsi from "../programs/counter_psi.cf";
import knapsack from "../programs/knapsack.cf";
import palindrome from "../programs/palindrome.cf";
import type { Command, Draft } from "./protocol.ts";

function draft(program: string, command: Command, call: string, tables = {}): Draft {
  const inputs = Object.entries<string>(tables).map(([name, text]) => ({
    name,
    text,
    header: true,
  }));
  return { program, inputs, call, command, result: "" };
}

export const STARTERS = {
  "A permission check": draft(access, "explain", 'may_read "ada" "plan.md"', {
    members: "who,group\nada,ops\nops,staff\nstaff,ops\nbo,ops\nbo,suspended\ncy,guests\n",
    readers: "file,group\nplan.md,staff\nmenu.md,guests\n",
  }),
  "A grammar": draft(brackets, "why-not", 'balanced "(()(())"'),
  "A route": {
    ...draft(route, "cheapest", 'travel ["Aarhus"] "Oslo"', { roads }),
    result: '"Bern"',
  },
  "A recurrence": draft(knapsack, "decide", "pack 10", {
    items: "weight,worth\n5,10\n4,40\n6,30\n3,50\n",
  }),
  "A bill of materials": draft(parts, "witness", 'critical "bicycle"', { uses: bicycle }),
  "A polynomial counter": draft(counterPoly, "decide", "top [true, true, false, true]"),
  "An exponential counter": draft(counterExp, "decide", "top [true, true, false, true, true]"),
  "A tower of counters": draft(counterPsi, "decide", "top [true, true]"),
  "A Turing machine": draft(palindrome, "accepts", "palindrome [true, false, false, true]"),
} satisfies Record<string, Draft>;
