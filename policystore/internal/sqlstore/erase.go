package sqlstore

import (
	"cmp"
	"context"

	"github.com/restockd/restock/internal/daylog"
	"github.com/restockd/restock/policystore"
)

// erasePage keeps each transaction short, so that events get their turn.
const erasePage = 50

func (s *store) Erase(ctx context.Context, query policystore.DayQuery, customer string) (erased int, err error) {
	query.Limit, query.WithErased, query.Backwards = erasePage, false, false
	for {
		heads, err := s.Days(ctx, query)
		if err != nil {
			return erased, err
		}
		if len(heads) == 0 {
			return erased, s.driver.Scrub(ctx)
		}
		query.After = &heads[len(heads)-1].DayChange
		days, err := s.concerning(ctx, heads, customer)
		if err == nil && len(days) > 0 {
			err = s.transact(ctx, removeTimeout, func(ctx context.Context, tx Tx) error { return s.erase(ctx, tx, days, customer) })
		}
		if err != nil {
			return erased, err
		}
		for _, d := range days {
			if d.changed {
				erased++
			}
		}
	}
}

// concerning picks the days that name a customer, or all of them. It holds no lock.
func (s *store) concerning(ctx context.Context, heads []policystore.DayHead, customer string) (days []*day, err error) {
	for _, head := range heads {
		if customer != "" {
			events, err := s.Events(ctx, head.DayKey)
			if err != nil {
				return nil, err
			}
			if _, named := daylog.Forget(events, customer); !named {
				continue
			}
		}
		days = append(days, &day{key: head.DayKey})
	}
	return days, nil
}

func (s *store) erase(ctx context.Context, tx Tx, days []*day, customer string) error {
	mark, err := s.lockDays(ctx, tx, days)
	if err != nil {
		return err
	}
	for _, d := range days {
		if customer == "" && d.count > 0 {
			d.clear()
		} else if customer != "" {
			if err := cmp.Or(tx.Run(ctx, d.readEvents()), d.forget(customer)); err != nil {
				return err
			}
		}
	}
	return s.writeDays(ctx, tx, days, mark)
}

func (d *day) forget(customer string) error {
	rest, named := daylog.Forget(d.events, customer)
	if !named {
		return nil
	}
	encoded, err := encodeEvents(rest)
	heard := d.heard
	d.clear()
	d.add(rest, encoded)
	d.heard, d.redacted = heard, true
	return err
}
