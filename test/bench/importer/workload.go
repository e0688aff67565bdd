//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"time"
)

const stopsPerRoute = 25

// workload is a fleet that visits every stop once a day.
type workload struct {
	rows, stops int
	// european logs have semicolons and decimal commas, dates that start with the day,
	// and the rows of one stop together.
	european bool
}

func (w workload) style() string {
	if w.european {
		return "1,5; 31.01.2026; by stop"
	}
	return "1.5, 2026-01-31, by day"
}

func (w workload) write(sheet, visits string) error {
	return errors.Join(writeFile(sheet, w.writeStops), writeFile(visits, w.writeVisits))
}

func writeFile(path string, fill func(io.Writer)) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(file)
	fill(out)
	return errors.Join(out.Flush(), file.Close())
}

func (w workload) writeStops(out io.Writer) {
	random := rand.New(rand.NewPCG(1, 1))
	fmt.Fprintln(out, "route,id,lat,lon\n,depot,52,5")
	for stop := range w.stops {
		fmt.Fprintf(out, "R%d,S%d,%.5f,%.5f\n", stop/stopsPerRoute, stop, 52+random.Float64()/4, 5+random.Float64()/4)
	}
}

func (w workload) writeVisits(out io.Writer) {
	random := rand.New(rand.NewPCG(2, 2))
	days, layout, spell := w.rows/w.stops, time.DateOnly, strings.NewReplacer()
	if w.european {
		layout, spell = "02.01.2006", strings.NewReplacer(",", ";", ".", ",")
	}
	fmt.Fprintln(out, spell.Replace("date,id,delivery,pickup"))
	for row := range days * w.stops {
		day, stop := row/w.stops, row%w.stops
		if w.european {
			day, stop = row%days, row/days
		}
		busy := random.NormFloat64()
		delivery, pickup := 150*math.Exp(0.3*busy), 100*math.Exp(0.2*busy+0.4*random.NormFloat64())
		if random.IntN(6) == 0 {
			pickup = 0
		}
		date := time.Date(1995, 1, 1+day, 0, 0, 0, 0, time.UTC).Format(layout)
		fmt.Fprintln(out, date+spell.Replace(fmt.Sprintf(",S%d,%.1f,%.1f", stop, delivery, pickup)))
	}
}
