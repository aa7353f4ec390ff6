#!/usr/bin/env bash
# Holds `cnf`, `decode`, the costs and the certificate against solvers that know no geometry.
# Usage: tests/solvers.sh PROGRAM DRAWING...
set -euo pipefail
program=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
passed=0

fail() {
  echo "$drawing ${flags[*]}: $1" >&2
  exit 1
}

# Runs a command that answers with its exit code: solvers give 10 or 20, clasp also 30, and orthosat 1 for no solid.
answer() {
  "$@" || [[ $? =~ ^(1|10|20|30)$ ]]
}

# The volumes that a command lists, sorted, on one line.
volumes() {
  answer "$program" "$@" "${flags[@]}" --all --json | jq -c '[.solutions[].volume * 1e6 | round] | sort'
}

for drawing in "$@"; do
  for words in "--hidden dashed" "--hidden solid" "--hidden solid --nonmanifold"; do
    read -ra flags <<<"$words"
    expected=$(volumes solve "$drawing")
    count=$(jq length <<<"$expected")
    "$program" cnf "$drawing" "${flags[@]}" -o "$work/f.cnf" >/dev/null

    answer cryptominisat5 --verb 0 --maxsol $((count + 1)) "$work/f.cnf" >"$work/all"
    [[ $(grep -c '^s SATISFIABLE' "$work/all") == "$count" ]] || fail "cryptominisat does not find $count models"
    [[ $(volumes decode "$drawing" "$work/all") == "$expected" ]] || fail "its models decode to other solids"

    answer cadical -q "$work/f.cnf" >"$work/cadical"
    answer picosat "$work/f.cnf" >"$work/picosat"
    answer clasp "$work/f.cnf" >"$work/clasp"
    answer minisat "$work/f.cnf" "$work/minisat" >/dev/null 2>&1
    for solver in cadical picosat clasp minisat; do
      one=$(volumes decode "$drawing" "$work/$solver")
      jq -e --argjson all "$expected" 'length == ([$all | length, 1] | min) and . - $all == []' <<<"$one" >/dev/null ||
        fail "the answer of $solver decodes to $one"
    done

    if ((count > 0)); then
      "$program" cnf "$drawing" "${flags[@]}" --weighted -o "$work/f.wcnf" >/dev/null
      offset=$(sed -n 's/^c cost offset //p' "$work/f.wcnf")
      answer clasp "$work/f.wcnf" >"$work/optimum"
      grep -q '^s OPTIMUM FOUND' "$work/optimum" || fail "clasp finds no optimum"
      optimum=$(sed -n 's/^o //p' "$work/optimum" | tail -1)
      least=$("$program" solve "$drawing" "${flags[@]}" --json | jq '.solutions[0].cost')
      ((optimum + offset == least)) || fail "the optimum of clasp costs $((optimum + offset)), and solution 1 $least"
    fi

    "$program" cnf "$drawing" "${flags[@]}" --exclude-found -o "$work/f.cnf" >/dev/null
    [[ $(answer cadical -q "$work/f.cnf") == "s UNSATISFIABLE" ]] || fail "cadical finds a solid that is not listed"
    passed=$((passed + 1))
  done
done
echo "solvers: $passed passed, 0 failed"
