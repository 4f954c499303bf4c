# Builds the proofs and the command. `make formal`, at the top level, also runs the comparison.
OUT ?= ../build/formal
PYTHON ?= python3
PACKAGES = coq libzarith-ocaml-dev libyojson-ocaml-dev

# In the order of compilation.
MODULES = json number formats floating advice verdict printing main

COMMAND = $(OUT)/hypercert-verified
COQC = coqc -q -noglob -Q '$(abspath $(OUT))' Hypercert
STATEMENT = Theorem|Example
REPORT = Goal True. idtac "\1 \2:". Abort. Print Assumptions \2.

.PHONY: all proofs command compare planted tools packages
.DELETE_ON_ERROR:
.NOTPARALLEL:

all: proofs command compare

tools:
	@command -v coqc >/dev/null && ocamlfind query zarith yojson >/dev/null 2>&1 || { \
	  echo "Coq, Zarith or Yojson is missing. On Debian: apt-get install $(PACKAGES)" >&2; exit 1; }

packages:
	@echo $(PACKAGES)

# One report for each theorem and example, and each must be that it assumes nothing.
proofs: $(OUT)/assumptions.txt
	@cat $<
	@closed=$$(grep -cx 'Closed under the global context' $<) && \
	  test $$closed = $$(cat theories/*.v | grep -Ec '^ *($(STATEMENT)) ') || { \
	  echo "A theorem rests on an assumption." >&2; exit 1; }

command: $(COMMAND)

compare: $(COMMAND)
	cd .. && $(PYTHON) -m tests.formal.compare '$(abspath $(COMMAND))'

planted: $(COMMAND)
	cd .. && $(PYTHON) -m tests.formal.planted '$(abspath $(COMMAND))'

$(OUT)/%.vo: theories/%.v | tools
	@mkdir -p $(OUT)
	$(COQC) -o $@ $<

$(OUT)/Sums.vo: $(OUT)/Problem.vo
$(OUT)/Fast.vo $(OUT)/Ranks.vo: $(OUT)/Sums.vo
$(OUT)/Counted.vo: $(OUT)/Ranks.vo
$(OUT)/Spread.vo: $(OUT)/Counted.vo
$(OUT)/Check.vo: $(OUT)/Fast.vo
$(OUT)/CheckSupport.vo $(OUT)/CheckBars.vo $(OUT)/CheckGate.vo: $(OUT)/Check.vo
$(OUT)/Meaning.vo: $(OUT)/Check.vo $(OUT)/Spread.vo
$(OUT)/Duality.vo: $(OUT)/Meaning.vo
$(OUT)/Convexity.vo $(OUT)/Unbounded.vo $(OUT)/Rival.vo $(OUT)/Cuts.vo: $(OUT)/Duality.vo
$(OUT)/Support.vo: $(OUT)/Duality.vo $(OUT)/CheckSupport.vo
$(OUT)/Barriers.vo: $(OUT)/Duality.vo $(OUT)/CheckBars.vo
$(OUT)/Enclosure.vo: $(OUT)/Barriers.vo $(OUT)/Convexity.vo
$(OUT)/Yardstick.vo: $(OUT)/Convexity.vo $(OUT)/CheckGate.vo
$(OUT)/Theorems.vo: $(patsubst %,$(OUT)/%.vo,Unbounded Support Rival Cuts Enclosure Yardstick)
$(OUT)/Examples.vo: $(OUT)/Theorems.vo

$(OUT)/assumptions.txt: $(OUT)/Examples.vo
	{ echo 'From Hypercert Require Import Theorems Examples.'; \
	  sed -En 's/^ *($(STATEMENT)) +(\w+).*/$(REPORT)/p' theories/*.v; } >$(OUT)/Assumptions.v
	$(COQC) $(OUT)/Assumptions.v >$@

$(COMMAND): $(OUT)/Theorems.vo theories/Extract.v $(wildcard command/*.ml)
	cp theories/Extract.v command/*.ml $(OUT)
	cd $(OUT) && $(COQC) Extract.v
	cd $(OUT) && ocamlfind ocamlopt -package zarith,yojson -linkpkg -o $(@F) \
	  big.ml proved.mli proved.ml $(MODULES:=.ml)
