package kernel

// Tile is a block of results, row after row.
type Tile [Rows * Cols]float64

// Left is a matrix of Rows rows: element (i, t) is Data[Start + i*Down + t*Next].
type Left struct {
	Data              []float64
	Start, Down, Next int
}

// Right is a matrix of Cols columns: element (t, j) is Data[Start + t*Next + j].
type Right struct {
	Data        []float64
	Start, Next int
}

// MulAdd adds to out the product of a and b over t from 0 to depth−1.
// A depth below 1 adds nothing.
//
// The strides may be 1 or −1. A vector read that way is a Toeplitz or Hankel matrix,
// so this one loop does every convolution without a matrix ever being written out.
func MulAdd(out *Tile, a Left, b Right, depth int) {
	if depth < 1 {
		return
	}
	// Assembly checks no bounds, so check each operand's corners here.
	down, next := (Rows-1)*a.Down, (depth-1)*a.Next
	_, _ = a.Data[a.Start+min(down, 0)+min(next, 0)], a.Data[a.Start+max(down, 0)+max(next, 0)]
	next = (depth - 1) * b.Next
	_, _ = b.Data[b.Start+min(next, 0)], b.Data[b.Start+max(next, 0)+Cols-1]

	mulAdd(out, &a, &b, depth)
}

// mulAddPlain works on two rows and four columns at a time, which fit the
// registers of every processor.
func mulAddPlain(out *Tile, a *Left, b *Right, depth int) {
	left, right := a.Data, b.Data
	down, nextA, nextB := a.Down, a.Next, b.Next
	for i := 0; i < Rows; i += 2 {
		for j := 0; j < Cols; j += 4 {
			upper, lower := (*[4]float64)(out[i*Cols+j:]), (*[4]float64)(out[(i+1)*Cols+j:])
			u0, u1, u2, u3 := upper[0], upper[1], upper[2], upper[3]
			l0, l1, l2, l3 := lower[0], lower[1], lower[2], lower[3]
			atA, atB := a.Start+i*down, b.Start+j
			for range depth {
				x, y, row := left[atA], left[atA+down], (*[4]float64)(right[atB:atB+4])
				u0, u1, u2, u3 = u0+x*row[0], u1+x*row[1], u2+x*row[2], u3+x*row[3]
				l0, l1, l2, l3 = l0+y*row[0], l1+y*row[1], l2+y*row[2], l3+y*row[3]
				atA, atB = atA+nextA, atB+nextB
			}
			*upper, *lower = [4]float64{u0, u1, u2, u3}, [4]float64{l0, l1, l2, l3}
		}
	}
}
