package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/restockd/restock/importer/internal/report"
)

const (
	decimals = `\d+(?:[.,]\d+)?`
	// angle is 52.37, -52,37, 52.37° N, N 52.37 or 52°22'12.7"N.
	angle = `(?:[NSEW] ?)?[-+−]?` + decimals + `(?: ?[°º](?: ?` + decimals + ` ?['′’](?: ?` + decimals + ` ?(?:"|″|”|''))?)?)?`
)

var (
	angleForm = regexp.MustCompile(`^` + angle + `(?: ?[NSEW])?$`)
	angleBits = regexp.MustCompile(decimals)
	pairForms = []*regexp.Regexp{
		// With decimal points any comma parts the two. With decimal commas it takes more.
		regexp.MustCompile(`^([^,;]*\.[^,;]*), ?([^,;]+)$`),
		regexp.MustCompile(`^(.+?) ?(?:[;/|]|, ) ?(.+)$`),
		regexp.MustCompile(`^(.*\d.*[NS]),? ?(.+[EW])$`),
		regexp.MustCompile(`^([NS].+?) ([EW].+)$`),
		regexp.MustCompile(`^(\S+) (\S+)$`),
		regexp.MustCompile(`^([^,]+), ?([^,]*\.[^,]*)$`),
	}
	wellKnownPoint = regexp.MustCompile(`(?i)^point ?\( ?(\S+) (\S+?) ?\)$`)
	mapLink        = regexp.MustCompile(`(?:^geo:|^https?://.*?(?:@|[?&](?:q|query|ll)=))(-?\d+\.\d+,-?\d+\.\d+)`)
)

func parseDegrees(text string) (float64, bool) {
	if x, err := strconv.ParseFloat(text, 64); err == nil && !strings.ContainsAny(text, "nNxX_") {
		return x, true
	}
	if text = width.Fold.String(text); !angleForm.MatchString(text) {
		return 0, false
	}
	var x float64
	for i, bit := range angleBits.FindAllString(text, 3) {
		part, _ := strconv.ParseFloat(strings.Replace(bit, ",", ".", 1), 64)
		x += part / math.Pow(60, float64(i))
	}
	if strings.ContainsAny(text, "-−SW") {
		x = -x
	}
	return x, true
}

func (g *Grid) degreesAt(i int) (float64, error) {
	x, ok := parseDegrees(g.Cell(i))
	if !ok {
		return 0, fmt.Errorf("%s: %s is not a number of degrees", g.Place(g.row, i), report.Quote(g.Cell(i)))
	}
	return x, nil
}

// ParsePoint reads two coordinates in one text, as maps and databases write them. The latitude
// comes first, unless lonFirst or the text itself says otherwise.
func ParsePoint(text string, lonFirst bool) (lat, lon float64, ok bool) {
	if point := wellKnownPoint.FindStringSubmatch(text); point != nil {
		text, lonFirst = point[1]+";"+point[2], true
	} else if link := mapLink.FindStringSubmatch(text); link != nil {
		text, lonFirst = link[1], false
	}
	for _, form := range pairForms {
		pair := form.FindStringSubmatch(strings.Trim(text, "()[] "))
		if pair == nil {
			continue
		}
		lat, hasLat := parseDegrees(strings.TrimSpace(pair[1]))
		lon, hasLon := parseDegrees(strings.TrimSpace(pair[2]))
		if !hasLat || !hasLon {
			continue
		}
		if strings.ContainsAny(pair[1], "EW") || lonFirst && !strings.ContainsAny(pair[1], "NS") {
			lat, lon = lon, lat
		}
		return lat, lon, true
	}
	return 0, 0, false
}
