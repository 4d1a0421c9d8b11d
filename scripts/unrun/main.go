// Unrun lists the statements that a program could have run, but did not.
//
//	unrun PACKAGE PROFILE EXEMPTIONS
//
// PROFILE is the coverage of the main package PACKAGE. A function counts if a statement
// that ran could have called it: so every implementation of a method that was called counts,
// and a function that only an error path calls does not. Error paths are left out, and so is
// what the file EXEMPTIONS accounts for. The status is 1 if any statement is listed, or if
// an exemption is stale.
package main

import (
	"fmt"
	"log"
	"os"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 4 {
		log.Fatal("usage: unrun PACKAGE PROFILE EXEMPTIONS")
	}
	program, err := load(os.Args[1], os.Args[2])
	if err != nil {
		log.Fatal(err)
	}
	exemptions, err := readExemptions(os.Args[3])
	if err != nil {
		log.Fatal(err)
	}
	faults := exemptions.check(program.gaps())
	for _, fault := range faults {
		fmt.Println(fault)
	}
	if len(faults) > 0 {
		os.Exit(1)
	}
}
