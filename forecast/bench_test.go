package forecast_test

import (
	"testing"

	"github.com/restockd/restock/forecast"
)

func BenchmarkNew(b *testing.B) {
	for name, written := range map[string]string{
		"whole":   "pickup: {poisson: {mean: 4}}",
		"weighed": weighed,
		"both":    "delivery: {gamma: {mean: 50, sd: 20}}, correlation: 0.3, " + weighed,
	} {
		route := round(b, truck, 72, written)
		days := sampled(b, route, forecast.Memory, 1)
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := forecast.New(route, date(forecast.Memory), days)
				must(b, err)
			}
		})
	}
}
