package demand

// Mean is the law's mean. Placing a law keeps that, so one step of a grid is enough to find it.
func (l *Law) Mean() (mean float64) {
	if l.High == 0 {
		return 0
	}
	for _, c := range l.place(nil, Grid{Capacity: l.High, Levels: 1}) {
		mean += c.mass * (float64(c.level) + c.lift) * l.High
	}
	return mean
}
