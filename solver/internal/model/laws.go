package model

import (
	"cmp"
	"errors"

	restockv1 "github.com/restockd/restock/proto/restock/v1"
	"github.com/restockd/restock/solver/internal/demand"
)

// lawKey is a parametric law as written. Customers with equal keys share one Law,
// which is then placed once.
type lawKey struct {
	kind              string
	a, b, limit, zero float64
}

func (r *reader) readLaw(written *restockv1.Law) (*demand.Law, error) {
	err := cmp.Or(optional("max", written.Max, positive), probability("zero_probability", written.ZeroProbability))
	if err != nil {
		return nil, err
	}
	switch kind := written.Kind.(type) {
	case nil:
		return nil, invalid("", "needs one of fixed, table, uniform, normal, lognormal, gamma, poisson, binomial and negative_binomial")
	case *restockv1.Law_Fixed:
		if err := r.checkAmount("fixed", kind.Fixed); err != nil {
			return nil, err
		}
		return demand.Listed([]float64{kind.Fixed}, nil).OrNothing(written.ZeroProbability), nil
	case *restockv1.Law_Table:
		if err := r.checkTable(kind.Table.GetValues(), kind.Table.GetWeights()); err != nil {
			return nil, within("table", err)
		}
		return demand.Listed(kind.Table.Values, kind.Table.Weights).OrNothing(written.ZeroProbability), nil
	}

	p, err := readParametric(written)
	if err != nil {
		return nil, within(p.kind, err)
	}
	key := lawKey{p.kind, p.a, p.b, r.limit(written), written.ZeroProbability}
	if law, ok := r.laws[key]; ok {
		return law, nil
	}
	law, err := p.build(p.a, p.b, key.limit)
	switch {
	case errors.Is(err, demand.ErrAllCut):
		return nil, invalid(p.kind, "%v of %v, which defaults to the capacity; raise max, or check the units", err, key.limit)
	case err != nil:
		return nil, invalid(p.kind, "%v", err)
	}
	law = law.OrNothing(key.zero)
	r.laws[key] = law
	return law, nil
}

func (r *reader) limit(written *restockv1.Law) float64 {
	if written.Max != nil {
		return *written.Max
	}
	return r.capacity
}

func (r *reader) checkTable(values, weights []float64) error {
	switch {
	case len(values) == 0:
		return invalid("values", "needs at least one amount")
	case len(weights) > 0 && len(weights) != len(values):
		return invalid("weights", "there are %d for %d values", len(weights), len(values))
	}
	for i, value := range values {
		if err := r.checkAmount("", value); err != nil {
			return within(indexed("values", i), err)
		}
	}
	total := 0.0
	for i, weight := range weights {
		if err := nonNegative("", weight); err != nil {
			return within(indexed("weights", i), err)
		}
		total += weight
	}
	if len(weights) > 0 && total == 0 {
		return invalid("weights", "every weight is 0")
	}
	return nil
}
