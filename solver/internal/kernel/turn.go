package kernel

// Narrow is how many columns [MulTurned] writes.
const Narrow = 4

// MulTurned multiplies like [MulAdd], for a matrix a of many strips of Rows rows, whose
// Down is taken to be 1, and the first Narrow columns of b. It sets element (i, j) of the
// product at out[i*down + j].
//
// Where laws span few levels, a wide tile would mostly multiply by zeros. And since a is
// read down its columns and out is written along its rows, the grid is turned for free.
func MulTurned(out []float64, down int, a Left, b Right, depth, strips int) {
	if strips < 1 {
		return
	}
	// Assembly checks no bounds, so check each operand's corners here.
	rows := strips * Rows
	_ = out[(rows-1)*down+Narrow-1]
	if depth < 1 {
		for i := range rows {
			clear(out[i*down:][:Narrow])
		}
		return
	}
	next := (depth - 1) * a.Next
	_, _ = a.Data[a.Start+min(next, 0)], a.Data[a.Start+max(next, 0)+rows-1]
	next = (depth - 1) * b.Next
	_, _ = b.Data[b.Start+min(next, 0)], b.Data[b.Start+max(next, 0)+Narrow-1]

	mulTurned(out, down, &a, &b, depth, strips)
}

func mulTurnedPlain(out []float64, down int, a *Left, b *Right, depth, strips int) {
	for i := 0; i < strips*Rows; i += 2 {
		var u0, u1, u2, u3, l0, l1, l2, l3 float64
		atA, atB := a.Start+i, b.Start
		for range depth {
			x, y, row := a.Data[atA], a.Data[atA+1], (*[Narrow]float64)(b.Data[atB:])
			u0, u1, u2, u3 = u0+x*row[0], u1+x*row[1], u2+x*row[2], u3+x*row[3]
			l0, l1, l2, l3 = l0+y*row[0], l1+y*row[1], l2+y*row[2], l3+y*row[3]
			atA, atB = atA+a.Next, atB+b.Next
		}
		*(*[Narrow]float64)(out[i*down:]) = [Narrow]float64{u0, u1, u2, u3}
		*(*[Narrow]float64)(out[(i+1)*down:]) = [Narrow]float64{l0, l1, l2, l3}
	}
}
