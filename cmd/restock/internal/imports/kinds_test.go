package imports

import (
	"os"
	"strings"
	"testing"
)

// kind is an import of s.csv, and of the logs l.csv and m.csv if there are any. In all of them
// a bar stands for a line end.
type kind struct {
	sheet, log, flags string
	expected
}

func (k kind) run(t *testing.T) outcome {
	t.Helper()
	t.Chdir(t.TempDir())
	arguments := "stops s.csv " + k.flags
	if !strings.Contains(k.flags+k.sheet, "capacity") && !strings.Contains(k.flags, "--compartment") {
		arguments += " --capacity 1000"
	}
	files := map[string]string{"s.csv": k.sheet}
	for i, log := range strings.Split(k.log, " AND ") {
		if name := string(rune('l'+i)) + ".csv"; log != "" {
			files[name], arguments = log, arguments+" --history "+name
		}
	}
	for name, content := range files {
		if err := os.WriteFile(name, []byte(strings.ReplaceAll(content, "|", "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	o := run(t, arguments)
	o.check(t, k.expected)
	return o
}

func runAll(t *testing.T, kinds map[string]kind) {
	for name, k := range kinds {
		t.Run(name, func(t *testing.T) { k.run(t) })
	}
}

func TestHeadersInOtherLanguages(t *testing.T) {
	for _, header := range []string{
		"Kunden-Nr.;Name;Breite;Länge;Ø Liefermenge;Standardabweichung Lieferung;Abholmenge (Mittel);Abholung StdAbw",
		"Kundennummer;Firma;Breitengrad;Laengengrad;Lieferung;Stdabw.;Abholung;Stdabw.",
		"Code client;Raison sociale;Lat.;Long.;Quantité livrée (moyenne);Écart-type de la livraison;Enlèvement moyen;Écart-type de l'enlèvement",
		"Nº de cliente;Nombre;Latitud;Longitud;Entrega media;Desviación típica de entrega;Recogida media;Desv. estándar recogida",
		"Klantnummer;Klantnaam;Breedtegraad;Lengtegraad;Gemiddelde levering;Standaardafwijking levering;Gem. opgehaald;Standaarddeviatie ophaling",
		"Codice cliente;Ragione sociale;Latitudine;Longitudine;Consegna media;Dev. std. consegna;Ritiro medio;Deviazione standard ritiro",
		"Código do cliente;Nome;Latitude;Longitude;Entrega média;Desvio padrão da entrega;Recolha média;Desvio-padrão da coleta",
		"CustomerNo;Site name;GPS lat;GPS lng;Avg qty delivered;Delivery st dev;Typical collection;Collection deviation",
		"id;name;lat;lon;Lieferung;;Abholung;|;;;;Mittelwert;Stdabw.;Mittelwert;Stdabw.",
		"Customer;;Position;;Delivery;;Pickup;|No;Name;lat;lon;avg;sd;avg;sd",
	} {
		t.Run(header, func(t *testing.T) {
			c := kind{sheet: header + "|Depósito;;50;4;;;;|A;Shop;50,1;4,2;20;5;8;3", expected: gives("s: A-20+8")}.run(t).routes[0].Customers[0]
			equal(t, [4]any{c.Name, c.Location.Lon, c.Delivery.GetGamma().GetSd(), c.Pickup.GetGamma().GetSd()}, [4]any{"Shop", 4.2, 5.0, 3.0})
		})
	}
}

func TestCoordinatesInOneCell(t *testing.T) {
	for header, point := range map[string]string{
		"GPS": "50.5 -4.25", "Position": "(50.5, -4.25)", "Koordinaten": "50,5; -4,25", "Location": "50,5, -4,25", "lon,lat": "-4.25,50.5",
		"WKT": "POINT (-4.25 50.5)", "Where": `50°30'00.0""N 4°15'00.0""W`, "Map": "https://maps.example/@50.5,-4.25,17z", "Lat/Long": "50.5/-4.25",
	} {
		t.Run(header, func(t *testing.T) {
			sheet := "id\t" + header + "\tdelivery|A\t\"" + point + "\"\t3"
			at := kind{sheet, "", "--depot-at 50,-4", gives("s: A-3")}.run(t).routes[0].Customers[0].Location
			equal(t, [2]float64{at.Lat, at.Lon}, [2]float64{50.5, -4.25})
		})
	}
}

func TestLegColumns(t *testing.T) {
	for sheet, want := range map[string]string{
		"Name;Entfernung zum Depot (km);Entfernung vom vorherigen Stopp (km);Lieferung|A;4;0;1|B;5;3;1": "km 4/4/3 5/5/0",
		"nom;Distance au dépôt;Distance depuis l'arrêt précédent;livraison|A;4;6;1|B;5;3;1":             "6/4/3 5/5/0",
		"name,km to depot,km (from prev. stop),delivery|A,4,4,1|B,5,3,1":                                "km 4/4/3 5/5/0",
		"id,to_depot (km),to_next (m),delivery|A,4,500,1|B,5,,1":                                        "km 4/4/0.5 5/5/0",
		"id,to_depot,to_next,delivery|A,1h05,7 min,1|B,0:30:30,-,1":                                     "min 65/65/7 30.5/30.5/0",
		"id,from_depot,to_next,delivery|A,4 km,2 km,1|B,5 km,,1":                                        "km 4/4/2 5/5/0",
	} {
		t.Run(sheet, func(t *testing.T) {
			equal(t, legsOf(kind{sheet: sheet, expected: gives("s: A-1 B-1")}.run(t).routes[0]), want)
		})
	}
}

func TestSheetLayouts(t *testing.T) {
	const located, legs = "id,lat,lon,delivery|", "name,to_depot,to_next,delivery|A,4,3,200|B,5,2,300|"
	runAll(t, map[string]kind{
		"total":                {legs + "Gesamtsumme,,,500", "", "", gives("s: A-200 B-300")},
		"total and average":    {legs + "Totaal (2 stops),9,5,500|Gemiddelde,4.5,2.5,250|Max,5,3,300", "", "", gives("s: A-200 B-300")},
		"any label":            {legs + "C,6,6,250|3 stops,15,11,750|Std dev,1,2.1,50|Printed on Monday", "", "", gives("s: A-200 B-300 C-250")},
		"total on top":         {"name,to_depot,to_next,delivery|TOTAL,,,500|A,4,3,200|B,5,2,300", "", "", gives("s: A-200 B-300")},
		"total with no label":  {legs + ",9,5,500", "", "", gives("s: A-200 B-300")},
		"a station":            {legs + "Total Access,6,,120|Media Markt,7,,250", "", "", refuses(`no leg from "Total Access"`)},
		"a customer named Max": {located + "depot,50,4,|A,50.1,4,2|B,50.2,4,4|Max,50.3,4,4|Total,50.4,4,10", "", "", gives("s: A-2 B-4 Max-4 Total-10")},
		"subtotals": {"route," + located + ",depot,50,4,|N,A,50.1,4,2|N,B,50.2,4,4|N Total,,,,6|S,C,50.3,4,1|S Total,,,,1|Grand Total,,,,7",
			"", "", gives("N: A-2 B-4; S: C-1")},

		"titles under one header": {located + "depot,50,4,|Tour 1|A,50.1,4,2|Tour 2|B,50.2,4,4", "", "", gives("Tour 1: A-2; Tour 2: B-4")},
		"any titles, apart":       {located + "North|depot,50,4,|A,50.1,4,2||South|B,50.2,4,4", "", "", gives("North: A-2; South: B-4")},
		"titles of two cells":     {"Route:,North|" + located + "depot,50,4,|A,50.1,4,2||Route:,South|" + located + "B,50.2,4,4", "", "", gives("North: A-2; South: B-4")},
		"pages":                   {"Page 1|" + located + "depot,50,4,|A,50.1,4,2|Page 2|" + located + "B,50.2,4,4", "", "", gives("s: A-2 B-4")},
		"a forgotten stop":        {located + "depot,50,4,|A,50.1,4,2|S09|B,50.2,4,4", "", "", refuses(`"S09"`)},
		"another header":          {located + "depot,50,4,|A,50.1,4,2|id,lon,lat,delivery|B,4,50.2,4", "", "", refuses("row 4: this header differs")},
		"route on its own row":    {"route," + located + ",depot,50,4,|N|,A,50.1,4,2|,B,50.2,4,4|S|,C,50.3,4,1", "", "", gives("N: A-2 B-4; S: C-1")},
		"route and day":           {"Tour,Wochentag," + located + ",,depot,50,4,|1,Mo,A,50.1,4,2|1,Di,A,50.1,4,3|2,Mo,B,50.2,4,4", "", "", gives("1-Mo: A-2; 1-Di: A-3; 2: B-4")},
		"several days":            {"Days," + located + ",depot,50,4,|Mon/Thu,A,50.1,4,2|thursday,B,50.2,4,4", "", "", gives("Mon: A-2; Thu: A-2 B-4")},
		"days under any header":   {"Schedule," + located + ",depot,50,4,|Mon,A,50.1,4,2|Tue,B,50.2,4,4", "", "", gives("s: A-2 B-4", "not used to split")},
		"a tag is no day":         {"Tag," + located + ",depot,50,4,|vip,A,50.1,4,2|new,B,50.2,4,4", "", "", gives("s: A-2 B-4", "not used to split")},
		"a type for each amount":  {"id,type,to_depot,to_next,quantity|A,Delivery,1,1,2|B,Collection,1,,4", "", "", gives("s: A-2 B+4")},
		"a flow by flag":          {"id,to_depot,Menge|A,1,2", "", "--flow pickup", gives("s: A+2")},

		"a yard":              {located + "Betriebshof Nord,50,4,|A,50.1,4,2", "", "", gives("s: A-2", "was taken for the depot")},
		"Home Depot":          {located + "Home Depot,50,4,3|A,50.1,4,2", "", "", refuses("no depot row", "--depot-at")},
		"a tip in German":     {"Typ," + strings.Replace(located, "delivery", "Abholung", 1) + "Depot,H,50,4,|Deponie,T,50.3,4,|,A,50.1,4,2", "", "", gives("s: depot(load) T(unload) A+2")},
		"a tip and a history": {"id,type,lat,lon|depot,,50,4|T,Landfill (north),50.3,4|A,,50.1,4", "date,id,pickup|1,A,200", "", gives("s: depot(load) T(unload) A+200")},
		"a yard that takes":   {located + "depot,50,4,|T,50.3,4,|A,50.1,4,2", "", "--tip T --depot-does both", gives("s: T(unload) A-2")},
		"a tip by its legs":   {"id,type,to_depot,to_next,to_T,pickup|T,landfill site,9,,,|A,,1,2,8,5|B,,2,,7,5", "", "", gives("s: depot(load) T(unload) A+5 B+5")},
		"a store":             {"does," + located + ",depot,50,4,|load,W,50.3,4,|,A,50.1,4,2", "", "", gives("s: W(load) A-2")},
		"every cause at once": {"id,Strasse,capacity|A,Weg 1,", "Datum,id,Stand|1,A,2", "", refuses("--capacity", "not geocoded", "--column delivery=")},
	})
}

func TestUnits(t *testing.T) {
	const one = "id,to_depot|A,1"
	runAll(t, map[string]kind{
		"header":            {"id,to_depot,Delivery (t),Delivery sd,Pickup lbs,Pickup sd|A,1,0.2,0.05,100,10", "", "--unit kg", gives("s kg: A-200+45.4")},
		"cells":             {"id,to_depot,to_next,delivery|A,1,1,0.2 m³|B,1,,150L", "", "--unit l", gives("s l: A-200 B-150")},
		"grouped":           {"id;to_depot;to_next;delivery|A;1;1;1.200 g|B;1;;0,5 kg", "", "--unit kg", gives("s kg: A-1.2 B-0.5")},
		"gallons":           {"id,to_depot,delivery (gal)|A,1,100", "", "--unit litres", gives("s litres: A-378.5", "US gallon")},
		"row of units":      {"id,to_depot,delivery|,km,t|A,1,0.2", "", "--unit kg", gives("s kg: A-200")},
		"capacity's own":    {"id,to_depot,delivery (kg),capacity (t)|A,1,200,1", "", "", gives("s kg: A-200")},
		"a column each":     {one, "date,id,delivery,Einheit,pickup,Einheit|1,A,0.2,t,30,kg", "--unit kg", gives("s kg: A-200+30")},
		"a chosen header":   {one, "date,id,Netto (t)|1,A,0.2", "--unit kg --column 'pickup=Netto (t)'", gives("s kg: A+200")},
		"two logs":          {one, "date,id,pickup (t)|1,A,0.2 AND date,id,kg collected|2,A,200", "", gives("s kg: A+200")},
		"title":             {"All weights in tonnes|id,to_depot,delivery|A,1,0.2", "", "--unit kg", gives("s kg: A-200")},
		"any header":        {"id,to_depot,to_next,delivery,Maß|A,1,1,0.2,t|B,1,,3,kg", "", "--unit kg", gives("s kg: A-200 B-3")},
		"a flat":            {"id,to_depot,delivery,Unit|A,1,2,12b", "", "", gives("s: A-2")},
		"strange units":     {"id,to_depot,delivery,Unit|A,1,2,stone", "", "--unit kg", refuses(`"stone" does not convert`)},
		"tons":              {one, "date,id,pickup (tons)|1,A,0.2", "--unit kg", refuses(`the size of "tons" differs`)},
		"mass and volume":   {one, "date,id,pickup,unit|1,A,2,kg|2,A,2,l", "", refuses(`row 3, column 3 (pickup): "l" does not convert to "kg"`)},
		"crates or pallets": {one, "date,id,pickup (pallets)|1,A,2", "--unit crates", refuses("does not convert")},
		"kg or lb":          {one, "date,id,pickup|1,A,200 kg|2,A,400 lb", "", refuses("--unit")},
		"one cell has none": {one, "date,id,pickup|1,A,0.2 t|2,A,0.3", "--unit kg", refuses("row 3, column 3 (pickup): the amount has no unit")},
		"header or row":     {one, "date,id,pickup (kg),unit|1,A,2,t", "", refuses(`the header says "kg", but the row says "t"`)},
	})
}

func TestLogLayouts(t *testing.T) {
	const two, both = "id,name,to_depot,to_next|A,Café Müller,1,1|B,Kiosk,1,", "s: A-200+20 B-300+30"
	const days = "s: A-200 B-300"
	runAll(t, map[string]kind{
		"months": {two, "Fecha;Cliente;Entregado|5 de enero de 2026;A;100|mar. 3 févr. 2026;A;150|Di, 3. Februar 2026;A;150|3 mrt 2026;B;300|1º março 2026;B;300|3-dic-26;B;300",
			"", gives(days)},
		"by name":               {two, "date,customer,delivery|1,CAFE MULLER,200|1,B - Kiosk,300", "", gives(days)},
		"ids of another":        {two, "id,date,name,delivery|B,1,Café Müller,200|A,1,Kiosk,300", "", gives(days, "found by name")},
		"one name twice":        {"id,name,to_depot,to_next|A,Shop,1,1|B,Shop,1,", "date,name,delivery|1,Shop,2", "", refuses("the name of several stops")},
		"date once":             {two, "date,id,delivery|2026-01-05,A,100|,B,300|2026-01-06,A,300|,B,300", "", gives(days)},
		"date forgotten":        {two, "date,id,delivery|2026-01-05,A,1|2026-01-05,B,3|2026-01-06,A,3|,B,3", "", refuses("row 5, column 1 (date): the date is missing")},
		"date as a title":       {two, "05.01.2026|id,delivery|A,100|B,300|A,100||13.01.2026|id,delivery|A,200|B,300", "", gives(days)},
		"date with a label":     {two, "Date,2026-01-05|id,delivery|A,100|A,100|B,300|Datum: 2026-01-06|A,200|B,300|Date:,2026-01-07|A,200", "", gives(days)},
		"date over two amounts": {two, "Date,2026-01-05|id,delivery,pickup|A,100,20|B,300,30|Date,2026-01-06|id,delivery,pickup|A,300,20|B,300,30", "", gives(both)},
		"date in three columns": {two, "Jahr,Monat,Tag,id,delivery|2026,1,5,A,100|2026,Feb,5,A,300|2026,1,5,B,300", "", gives(days)},
		"days of weeks":         {two, "week,day,id,delivery|1,1,A,100|2,1,A,100", "", refuses("row 3", "write full dates")},
		"by stop, two rows":     {two, "date,A,,B,|,delivery,pickup,delivery,pickup|2026-01-05,200,20,300,30", "", gives(both)},
		"stop once":             {two, "id,date,delivery|A,1,100|,2,300|B,1,300|,2,300", "", gives(days)},
		"stop as a title":       {two, "date,delivery|Café Müller|1,100|2,300|Kiosk|1,300|Gone|1,900", "", gives(days)},
		"totals":                {two, "date,id,delivery|1,A,200|1,B,300|1,Summe,500|Total,A,200|Total général,,500|,,500", "", gives(days)},
		"movements":             {two, "Datum;Klant;Soort;Aantal|1;A;Levering;200|1;B;Levering;300|2;A;Levering;200|1;A;Ophalen;40|1;B;Retour;30", "", gives(both)},
		"an odd movement":       {two, "date,id,type,qty|1,A,drop,2|1,B,pickup,2|2,A,repair,1", "", refuses(`"repair" is neither`)},
		"split with blanks":     {two, "date,id,delivery,pickup|1,A,200,|1,B,300,30|1,A,,20", "", gives(both)},
		"a file a flow":         {two, "date,id,delivery|1,A,200|1,B,300 AND date,id,pickup|1,B,30|1,A,20", "", gives(both)},
		"separate":              {two, "date,id,delivery|1,A,150|1,A,250|1,B,300", "--same-day separate", gives(days)},
		"overlapping files":     {two, "date,id,delivery|1,A,200|1,B,300 AND date,id,delivery|1,B,300", "--duplicates drop", gives(days)},
		"closed":                {two, "date,id,delivery,pickup|1,A,200,20|2,A,geschlossen,|3,A,Fermé,-|1,B,300,30", "", gives(both, "closed")},
		"dash":                  {two, "date,id,delivery,pickup|1,A,200,40|2,A,200,–|1,B,300,30", "", gives(both, "read as 0")},
		"not recorded":          {two, "date,id,delivery|1,A,200|2,A,n/a|1,B,300", "", refuses("row 3", "--blank-amounts")},
		"a failed formula":      {two, "date,id,delivery|1,A,200|2,A,#WERT!", "--blank-amounts zero", refuses("row 3, column 3", "spreadsheet's error")},
		"by date":               {two, "Kunde;Name;05.01.2026;13.01.2026;Summe|A;x;100;300;400|B;y;300;;300|Summe;;400;300;700", "--flow delivery", gives(days)},
		"by date, titled":       {two, "Deliveries (t)|,2026-01-05,2026-01-06|A,0.1,0.3|B,0.3,0.3", "--unit kg", gives("s kg: A-200 B-300")},
		"by date, two rows":     {two, "id,2026-01-05,,2026-01-06,|,delivery,pickup,delivery,pickup|A,100,20,300,20|B,300,30,300,30", "", gives(both)},
		"by date, with type":    {two, "id,type,2026-01-05,2026-01-06|A,delivery,100,300|A,pickup,20,20|B,delivery,300,300|B,pickup,30,30", "", gives(both)},
		"by day of a month":     {two, "Lieferungen März 2026|id,1,2|A,100,300|B,300,", "", gives(days)},
		"by stop":               {two, "date,Café Müller delivery,Café Müller pickup,B delivery,B pickup,Total|2026-01-05,200,20,300,30,550", "", gives(both)},
		"by stop, no flow":      {two, "date,A,B|2026-01-05,200,300", "", refuses("--flow delivery or --flow pickup")},
		"all questions":         {two, "date;id;qty|03/04/2026;A;1,234|03/04/2026;B;950", "", refuses("--flow", "--date-order", "--decimal")},
		"a new stop":            {two, "date,id,delivery|1,A,200|2,A,200", "", gives("s: A-200 B-200", `borrowed from the other stops: "B"`)},
		"many typos": {two, "date,id,delivery|1,A,200|2,A,210|3,A,190|4,A,200|5,A,21000|6,A,19000|7,A,20500|1,B,300", "",
			gives("s: …", "row 6, column 3 (delivery): 21000 is", "3 like this in all, such as row 7, column 3 (delivery) and row 8")},
	})
}

func TestProducts(t *testing.T) {
	const one, tanker = "id,to_depot|A,1", "--compartment diesel=900 --compartment 'heating oil=500'"
	const both = "A-200diesel-50heating oil"
	runAll(t, map[string]kind{
		"sheet":           {"id,to_depot,Diesel delivery,sd,delivery_mean:heating oil|A,1,200,20,50", "", tanker + " --cv 0.1", gives("s: " + both)},
		"sheet by flag":   {"id,to_depot,Diesel,Diesel sd,Heating oil|A,1,200,20,50", "", tanker + " --cv 0.1 --flow delivery", gives("s: " + both)},
		"as exported":     {one, "date,id,delivery:diesel,delivery:heating oil|1,A,200,50", tanker, gives("s: " + both)},
		"in words":        {one, "date,id,Diesel geliefert (m³),Delivered heating oil (l)|1,A,0.2,50", tanker + " --unit l", gives("s l: " + both)},
		"a row a product": {one, "date,id,grade,delivery|1,A,Diesel,200|1,A,Heating Oil,50|1,A,AdBlue,9", tanker, gives("s: "+both, `"AdBlue", which no compartment`)},
		"shared":          {one, "date,id,flour delivered,sugar delivered,dry returns|1,A,200,150,120", "--compartment dry=900:flour,sugar", gives("s: A-200flour-150sugar+120dry")},
		"no compartments": {one, "date,id,product,delivery|1,A,diesel,200|1,A,petrol,100", "", gives("s: A-300", "added up as one product")},
		"no flag":         {one, "date,id,delivery:diesel,delivery:petrol|1,A,2,3", "", refuses("--compartment")},
		"no product":      {one, "date,id,delivery|1,A,2", tanker, refuses("nothing says which product")},
	})
}
