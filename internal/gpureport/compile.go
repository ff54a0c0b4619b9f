package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

var errNoToolchain = errors.New("install clang-15, rocm-device-libs and libclc-15")

// target is a GPU to compile for.
type target struct {
	name string
	amd  bool
}

var targets = []target{{"gfx90a", true}, {"gfx1030", true}, {"sm_70", false}}

// toolchain is clang and each vendor's library of built-in functions.
type toolchain struct {
	clang, amdLibraries, nvidiaLibrary string
}

func findToolchain() (toolchain, error) {
	clang, err := exec.LookPath("clang-15")
	amd, _ := filepath.Glob("/usr/lib/*/amdgcn/bitcode")
	nvidia, _ := filepath.Glob("/usr/lib/clc/nvptx64--nvidiacl.bc")
	if err != nil || len(amd) == 0 || len(nvidia) == 0 {
		return toolchain{}, errNoToolchain
	}
	return toolchain{clang, amd[0], nvidia[0]}, nil
}

// usage is what one kernel needs of a GPU. For NVIDIA only scratch is known: registers are
// assigned later, by the driver.
type usage struct {
	kernel                           string
	vectorRegisters, scalarRegisters int
	scratch, local                   int // bytes for a work-item, and for a work-group
	occupancy                        int // waves on a SIMD
}

// compile returns the usage of each kernel in source.
func (tc toolchain) compile(ctx context.Context, t target, source, options string) ([]usage, error) {
	args := append(strings.Fields(options), "-x", "cl", "-O3", "-S", "-o", "-", "-")
	if t.amd {
		args = append(args, "-target", "amdgcn-amd-amdhsa", "-mcpu="+t.name, "--rocm-device-lib-path="+tc.amdLibraries)
	} else {
		args = append(args, "-target", "nvptx64--nvidiacl", "-march="+t.name, "-Xclang", "-mlink-builtin-bitcode", "-Xclang", tc.nvidiaLibrary)
	}
	var log bytes.Buffer
	command := exec.CommandContext(ctx, tc.clang, args...)
	command.Stdin, command.Stderr = strings.NewReader(source), &log
	assembly, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("compiling for %s: %w\n%s", t.name, err, &log)
	}
	if t.amd {
		return parseAMD(string(assembly))
	}
	return parsePTX(string(assembly))
}

var amdKernel = regexp.MustCompile(
	`(?s)\.amdhsa_kernel (\w+).*?; NumSgprs: (\d+).*?; NumVgprs: (\d+).*?; ScratchSize: (\d+).*?; LDSByteSize: (\d+).*?; Occupancy: (\d+)`)

func parseAMD(assembly string) ([]usage, error) {
	var all []usage
	for _, m := range amdKernel.FindAllStringSubmatch(assembly, -1) {
		all = append(all, usage{
			kernel: m[1], scalarRegisters: number(m[2]), vectorRegisters: number(m[3]),
			scratch: number(m[4]), local: number(m[5]), occupancy: number(m[6]),
		})
	}
	if len(all) == 0 || len(all) != strings.Count(assembly, ".amdhsa_kernel ") {
		return nil, errors.New("the AMD compiler's account of its kernels is missing")
	}
	return all, nil
}

var (
	ptxEntry      = regexp.MustCompile(`(?ms)\.entry (\w+)\(.*?^}`)
	ptxStack      = regexp.MustCompile(`__local_depot\d+\[(\d+)\]`)
	ptxUnresolved = regexp.MustCompile(`\.extern \.func[^;]*`)
)

func parsePTX(assembly string) ([]usage, error) {
	if missing := ptxUnresolved.FindString(assembly); missing != "" {
		return nil, fmt.Errorf("the PTX calls a function that nothing defines: %s", missing)
	}
	var all []usage
	for _, m := range ptxEntry.FindAllStringSubmatch(assembly, -1) {
		u := usage{kernel: m[1]}
		if stack := ptxStack.FindStringSubmatch(m[0]); stack != nil {
			u.scratch = number(stack[1])
		}
		all = append(all, u)
	}
	if len(all) == 0 {
		return nil, errors.New("the PTX has no kernel")
	}
	return all, nil
}

func number(digits string) int {
	n, _ := strconv.Atoi(digits) // The patterns match only digits.
	return n
}
