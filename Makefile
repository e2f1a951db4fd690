# Shortcuts over CMake. On Debian and its kin they first install any package that is missing.
PRESET ?= release
BUILD := $(if $(filter release,$(PRESET)),build,build-$(PRESET))
PLANT ?= experiments/plants/three-00.toml
# How many plants `make audit` draws.
PLANTS ?= 2000
# Debian's Python packages serve this one, which may not be the first on PATH.
PYTHON ?= $(firstword $(wildcard /usr/bin/python3) python3)
# A compiler takes up to a gigabyte, so Ninja's default of two more than the cores is too many.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
COMPILE := cmake --build $(BUILD) --parallel $(JOBS) --target

.PHONY: all run test test-install bench audit package wheel paper clean configure

all: configure
	$(COMPILE) selsp selsp_library

run: configure
	$(COMPILE) selsp
	$(BUILD)/selsp compare $(PLANT)

test: configure
	@third_party/install.sh catch2
	@cmake --preset $(PRESET) >/dev/null
	$(COMPILE) selsp_tests
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

test-install: package wheel
	@third_party/install.sh python3-venv python3-pandas
	PYTHON=$(PYTHON) tests/install/run $(FROM)

bench: configure
	$(COMPILE) selsp_bench
	$(BUILD)/selsp_bench $(SECTIONS)

audit: configure
	$(COMPILE) selsp_audit
	$(BUILD)/selsp_audit $(PLANTS) $(FIRST)

package: all
	@third_party/install.sh dpkg-dev file
	rm -f $(BUILD)/selsp_*.deb
	cd $(BUILD) && cpack

wheel: configure
	@third_party/install.sh pybind11-dev python3-dev python3-numpy python3-pip
	rm -f $(BUILD)/selsp-*.whl
	SELSP_BUILD_DIR=$(abspath $(BUILD)) $(PYTHON) -m pip wheel --no-index --no-deps -w $(BUILD) .

paper:
	@third_party/install.sh python3 latexmk lmodern texlive-latex-recommended texlive-pictures \
	  poppler-utils
	$(PYTHON) -B paper/tools/generate.py build/paper
	cd paper && TEXINPUTS=../build/paper: BIBINPUTS=$(CURDIR)/paper: \
	  latexmk -pdf -silent -halt-on-error -outdir=../build/paper report.tex picture.tex
	cd build/paper && pdftocairo -svg picture.pdf picture.svg && cat picture.stamp >> picture.svg
	mv build/paper/picture.svg docs/gaps.svg

configure:
	@third_party/install.sh
	@test -f $(BUILD)/build.ninja || cmake --preset $(PRESET)

clean:
	rm -rf build build-native build-sanitize
