// Gpureport compiles the kernels' GPU shape for AMD GPUs, and prints what each kernel needs of them as a
// Markdown table. It needs no GPU. scripts/gpu-report.sh runs it.
package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
)

func main() {
	table, err := report(context.Background())
	if err != nil {
		fmt.Fprintln(os.Stderr, "gpureport:", err)
		os.Exit(1)
	}
	fmt.Print(table)
}

func report(ctx context.Context) (string, error) {
	tc, err := findToolchain()
	if err != nil {
		return "", err
	}
	amd := slices.DeleteFunc(slices.Clone(targets), func(t target) bool { return !t.amd })
	var table strings.Builder
	table.WriteString("| instance | kernel | local memory |")
	for _, t := range amd {
		fmt.Fprintf(&table, " %s: VGPRs | SGPRs | scratch | waves |", t.name)
	}
	table.WriteString("\n| --- | --- |" + strings.Repeat(" ---: |", 1+4*len(amd)) + "\n")
	for _, v := range variants {
		p, err := v.scaled()
		if err != nil {
			return "", err
		}
		for _, program := range searchPrograms {
			byTarget := make([][]usage, len(amd))
			for i, t := range amd {
				if byTarget[i], err = tc.compileProgram(ctx, t, program, p); err != nil {
					return "", err
				}
			}
			for k, first := range byTarget[0] {
				fmt.Fprintf(&table, "| %s | %s: `%s` | %d |", v.name, program.name, first.kernel, first.local)
				for _, all := range byTarget {
					fmt.Fprintf(&table, " %d | %d | %d | %d |", all[k].vectorRegisters, all[k].scalarRegisters, all[k].scratch, all[k].occupancy)
				}
				table.WriteString("\n")
			}
		}
	}
	return table.String(), nil
}
