//go:build unix

// This program measures what restock saves on days that its forecast has not seen: on a
// real recycling log, and on synthetic days whose true laws are known. "make bench-days"
// runs it. Its figures are costs, so they do not depend on the machine.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
)

func main() {
	binary := flag.String("restock", "bin/restock", "the program to measure")
	data := flag.String("data", "../shared/data/ankara", "the `folder` of the Ankara log and its rounds")
	only := flag.String("only", "", "measure only this part: ankara or synthetic")
	reorder := flag.Bool("reorder", false, "also reorder each Ankara day's stops, which takes minutes")
	fleets := flag.Int("fleets", 16, "how many synthetic rounds of each kind to drive")
	flag.Parse()

	// A missed target is a result. Only what cannot be measured is a failure.
	if *only != "synthetic" {
		if err := benchAnkara(*binary, *data, *reorder); err != nil {
			log.Fatal(err)
		}
	}
	if *only != "ankara" {
		if err := benchSynthetic(context.Background(), *fleets); err != nil {
			log.Fatal(err)
		}
	}
}

// target has the figure that must be reached and the one aimed at, in percent.
type target struct{ must, aim float64 }

func (t target) verdict(figure float64) string {
	bound, sign := "at least", 1.0
	if t.aim < t.must {
		bound, sign = "at most", -1
	}
	text := fmt.Sprintf("%s %v %%, aim %v %%", bound, t.must, t.aim)
	switch {
	case sign*figure < sign*t.must:
		return text + ": MISSED"
	case sign*figure < sign*t.aim:
		return text + ": short of the aim"
	}
	return text
}
