package kernel

// Marks has a bit for each column of one row.
type Marks struct {
	// Free marks a cost that is at most zero.
	Free uint16
	// Record marks a cost that is at most zero and every cost above it.
	Record uint16
}

// Swept is what a [Sweep] writes, for each row.
type Swept struct {
	Marks []Marks
	// Gains is each cost, or zero if that is less. Its rows are Stride apart.
	Gains  []float64
	Stride int
	// Least is the least gain so far down each column. Its rows are Cols apart.
	Least []float64
}

// Sweep goes down as many rows of Cols costs as out has Marks, with margin added
// to each cost. The marks allow for a tolerance.
func Sweep(out *Swept, costs []float64, margin, tolerance float64) {
	rows := len(out.Marks)
	if rows == 0 {
		return
	}
	_, _ = costs[rows*Cols-1], out.Least[rows*Cols-1]
	_, _ = out.Gains[Cols-1], out.Gains[(rows-1)*out.Stride:][Cols-1]

	sweep(out, costs, margin, tolerance)
}

func sweepPlain(out *Swept, costs []float64, margin, tolerance float64) {
	var least [Cols]float64
	for i := range out.Marks {
		var marks Marks
		gains := (*[Cols]float64)(out.Gains[i*out.Stride:])
		for j, cost := range (*[Cols]float64)(costs[i*Cols:]) {
			cost += margin
			gains[j] = 0
			if cost <= tolerance {
				marks.Free |= 1 << j
			}
			if cost <= least[j]+tolerance {
				marks.Record |= 1 << j
			}
			if cost < 0 {
				gains[j] = cost
			}
			if cost < least[j] {
				least[j] = cost
			}
		}
		out.Marks[i], *(*[Cols]float64)(out.Least[i*Cols:]) = marks, least
	}
}
