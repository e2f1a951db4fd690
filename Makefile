# Shortcuts over CMake. On Debian and its kin they first install any package that is missing.
PRESET ?= release
BUILD := $(if $(filter release,$(PRESET)),build,build-$(PRESET))
PLANT ?= experiments/plants/three-00.toml
# A compiler takes up to a gigabyte, so Ninja's default of two more than the cores is too many.
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
COMPILE := cmake --build $(BUILD) --parallel $(JOBS) --target

.PHONY: all run test bench clean configure

all: configure
	$(COMPILE) selsp

run: all
	$(BUILD)/selsp compare $(PLANT)

test: configure
	$(COMPILE) selsp_tests
	ctest --test-dir $(BUILD) --parallel $(JOBS) --output-on-failure

bench: configure
	$(COMPILE) selsp_bench
	$(BUILD)/selsp_bench $(SECTIONS)

configure:
	@third_party/install.sh
	@test -f $(BUILD)/build.ninja || cmake --preset $(PRESET)

clean:
	rm -rf build build-native build-sanitize
