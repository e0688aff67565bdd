package planner

import (
	"context"
	"math"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/restockd/restock/planner/internal/estimate"
	"github.com/restockd/restock/planner/internal/search"
)

// A walker runs for about turnLength at a time, and sets its temperature anew every few tries.
const (
	turnLength   = 4 * time.Millisecond
	triesPerStep = 8
)

// walk is one walker's course, from a start and from one temperature down to another.
type walk struct {
	start     [][]int
	hot, cold float64
	tries     uint64
	// span, if not 0, hurries the cooling so that the walk is over in this time.
	span   time.Duration
	pricer estimate.Pricer
	// spent, if set, can end the walk early.
	spent func() bool
}

// walkAll runs walks side by side, and returns what each found, the best first.
func (p *planning) walkAll(ctx context.Context, walks []walk) ([]search.Plan, error) {
	found := make([]search.Plan, len(walks))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(p.Workers)
	for i, w := range walks {
		stream := p.walks + uint64(i)
		group.Go(func() (err error) {
			found[i], err = p.walk(ctx, w, stream)
			return err
		})
	}
	p.walks += uint64(len(walks))
	err := group.Wait()
	slices.SortStableFunc(found, search.Compare)
	return found, err
}

func (p *planning) walk(ctx context.Context, w walk, stream uint64) (search.Plan, error) {
	var walker *search.Walker
	began, tries, over := time.Now(), uint64(0), false
	turn := func(ctx context.Context) error {
		// A start can have taken the places that its missing customers are pinned to.
		for _, start := range [][][]int{w.start, nil} {
			if walker == nil {
				walker = p.search.NewWalker(start, w.pricer, p.request.Seed, stream)
			}
		}
		if walker == nil {
			return errNoPlace
		}
		for pause := time.Now().Add(turnLength); time.Now().Before(pause); {
			cooled := float64(tries) / float64(max(w.tries, 1))
			if w.span > 0 {
				cooled = max(cooled, float64(time.Since(began))/float64(w.span))
			}
			if over = cooled >= 1 || w.tries == 0 || p.budget.stopped() || w.spent != nil && w.spent(); over {
				break
			}
			temperature, step := w.hot*math.Pow(w.cold/w.hot, cooled), min(triesPerStep, w.tries-tries)
			for range step {
				walker.Try(temperature)
			}
			if tries += step; w.spent == nil {
				p.budget.used.Add(step)
			}
		}
		return ctx.Err()
	}
	for !over {
		if err := p.Do(ctx, turn); err != nil {
			return search.Plan{}, err
		}
		p.progress.note(p, walker.Best)
	}
	return walker.Best, nil
}
