### Sylva v slovenščini. Prevod je delo jezikovnega modela; materni govorec ga ni pregledal.
### Strokovni izrazi so, kjer je to mogoče, povzeti po diplomskem delu Aleša Zamude (2006).
###
### Sylva in Slovene. A language model made this translation, and no native speaker has read it.

language-name = Slovenščina
decimal-mark = ,
thousands-separator = {"\u00A0"}
day-and-month = { $day }. { $month }

## Common

common-growing = Rast
common-drawing = Izris
common-meshing = Gradnja mreže
common-writing = Zapisovanje
common-year-axis = leto
common-self-thinning = Samoredčenje
common-cover = Zastor
common-wood-balance = Bilanca lesa
common-plants-axis = rastline
common-diversity = Pestrost
common-clumping = Gručavost
common-individuals = Primerki
common-show = Pokaži
common-leaves = Listi
common-turntable = Vrtenje
common-remove = Odstrani
common-year-number = Leto { $year }
common-reset-view = Ponastavi pogled
common-orbit = Kroženje
common-year = Leto
common-back = Nazaj
common-pause = Premor
common-climate = Podnebje
common-stop = Ustavi
common-placing = Umestitev
common-census = Popis
common-units = Enote
common-columns = Stolpci
common-codes = Šifre
common-ecology = Ekologija
common-calibration = Umeritev
common-seed = Seme
common-mortality = Odmiranje
common-events = Dogodki
common-slope = Naklon
common-moisture = Vlažnost
common-sun = Osončenost
common-close = Zapri
common-growth-area = Območje rasti
common-draw-area = Nariši območje
common-cell-size = Velikost celice
common-height-scale = Merilo višin
common-vigour = Živost
common-height = Višina
common-age = Starost
common-site-index = Rast. indeks
common-here = tu
common-altitude = Nadm. višina
common-degree-days = Temp. vsota
common-drought = Suša
common-light = Svetloba
common-done = Končano
common-levels-of-detail = Ravni podrobnosti
common-picture = Slika
common-model = Model
common-frames = Sličice
common-camera = Kamera
common-from-year = Od leta
common-species = Vrste
common-season = Letni čas
common-plot = Ploskev
common-quality = Kakovost
common-plants = Rastline
common-wind = Veter
common-weather = Vreme
common-size = Velikost
common-tree = Drevo
common-forest = Gozd
common-screenshot = Posnetek
common-cancel = Prekliči

## App

app-save-changes-to = Želite shraniti spremembe vrste { $name }?
app-save-changes-to-forests = Želite shraniti spremembe scenarija gozda?
app-export-is-still-running = Izvoz še poteka
app-they-will-be-lost = Sicer bodo izgubljene.
app-sylva-will-close-when = Sylva se bo zaprla, ko bo končan.
app-save-changes = Shrani spremembe
app-save-them-and-then = Shranite jih in nadaljujte.
app-discard-changes = Zavrzi spremembe
app-continue-without-them = Nadaljujte brez njih.
app-close-now = Zapri zdaj
app-leave-export-unfinished = Izvoz ostane nedokončan.
app-go-back-and-change = Vrnite se brez sprememb.
app-forest = gozd

## Area tools

area-tools-drag-across-land-to-set = Povlecite čez teren, da določite območje rasti.
area-tools-drag-across-land-to-mark = Povlecite čez teren, da označite, kje naj se zgodi.
area-tools-click-on-land-where = Kliknite teren tam, kjer se požar začne.
area-tools-drag-across-land-to = Povlecite čez teren, da narišete ploskev.
area-tools-drag-along-land-from = Povlecite po terenu od enega konca transekta do drugega.
area-tools-paint-on-land-where = Pobarvajte teren tam, kjer naj se zgodi. Esc konča.
area-tools-drag-over-what-was = Povlecite čez pobarvano, da ga izbrišete. Esc konča.

## Autosave

autosave-your-changes-could-not = sprememb ni bilo mogoče samodejno shraniti

## Camera

camera-east-north = Vzhod, sever
camera-metres-from-terrains-south = Metri od jugozahodnega vogala terena.
camera-map-x-y = Karta x, y
camera-same-place-in-terrains = Isto mesto v koordinatah terena.
camera-above-ground = Nad tlemi
camera-eyes-height-over-ground = Višina očesa nad tlemi.
camera-bearing-pitch = Smer, nagib
camera-compass-bearing-and-how = Azimut in naklon kamere navzdol.
camera-go = Pojdi
camera-put-camera-here = Postavite kamero sem.
camera-remove-this-viewpoint = Odstranite to gledišče.
camera-viewpoints-name = Ime gledišča.
camera-save-viewpoint = Shrani gledišče
camera-save-this-view-in = Shranite ta pogled v scenarij. Film lahko po vrsti leti skozi shranjena gledišča.
camera-view = pogled { $number }

## Caption

caption-cover = { $name }  zastor { $percent } %
caption-year = { $future }: leto { $year }
caption-top-height-m = zgornja višina { $top_height } m
caption-basal-area-m-ha = temeljnica { $basal_area } m²/ha

## Chart

chart-table-has-none-for = v tablici ni vrste { $whose }
chart-table = tablica ({ $whose })
chart-table-age-year-minus = tablica ({ $whose }), starost = leto − { $offset }
chart-table-age-year = tablica ({ $whose }), starost = leto + { $offset }
chart-one-decade = eno desetletje
chart-next = naslednje
chart-before-year = pred letom { $year }
chart-cm-from-pith = cm od stržena
chart-of-aged-in-year =
    { $topic }: { $species } { $id }, starost { $age } { $age ->
         [one] leto
         [two] leti
         [few] leta
        *[other] let
    } v letu { $last_year }
chart-ring-width-mm = širina branike, mm
chart-plot = Ploskev
chart-snags = sušice
chart-floor-light-mean = svetloba pri tleh, { $percent } %
chart-profile-of-strip-m = Profil { $width } m širokega pasu v letu { $year }
chart-distance-m = razdalja, m
chart-metres-east = metri proti vzhodu
chart-metres-north = metri proti severu
chart-deadwood = odmrli les
chart-crown-map = Karta krošenj
chart-light = { $percent } % svetlobe
chart-light-on-floor = Svetloba pri tleh
chart-stand-table-in-year = Sestojna tabela v letu { $year }
chart-by = { $title }, glede na: { $parameter }
chart-mean-and-range-of =
    { $title }: povprečje in razpon za { $seeds } { $seeds ->
         [one] seme
         [two] semeni
         [few] semena
        *[other] semen
    }
chart-slope-3-2 = naklon −3/2
chart-slope-1-605 = naklon −1,605
chart-random = naključno
chart-on-plot = { $title }, na ploskvi
chart-in-year = { $title } v letu { $year }
chart-plants-with-each-species = rastline z deležem vsake vrste
chart-stems-on-hectare = dreves na hektar
chart-stems-of-7-cm = Drevesa s premerom vsaj 7 cm
chart-quadratic-mean-diameter = Srednji temeljnični premer
chart-crowns-over-growth-area = krošnje nad območjem rasti
chart-wood-m-ha = les, m³/ha
chart-harvested-volume-m-ha = posekani les, m³/ha
chart-harvest-up-to-year = Posek do leta { $year }
chart-births-in-year = Nove rastline na leto
chart-deaths-in-year = Odmrle rastline na leto, { $species }
chart-diameter-classes = Debelinski razredi
chart-diameter-at-breast-height = prsni premer, cm
chart-age-classes = Starostni razredi
chart-age-years = starost, leta
chart-height-classes = Višinski razredi
chart-height-m = višina, m
chart-dq-cm = dg, cm
chart-plants-on-hectare = rastlin na hektar
chart-mean-mass-where-full = povprečna masa (odrasla rastlina ima 1)
chart-shannons-index = Shannonov indeks
chart-hopkinss-index = Hopkinsov indeks
chart-slope = naklon { $slope }
chart-precipitation-mm = padavine, mm
chart-chart-cannot-be-drawn = grafikona ni mogoče izrisati
chart-month = mesec
chart-temperature-c = temperatura, °C
chart-at-m = { $name }, na { $altitude } m

## Chart legend

chart-legend-to = od { $from } do { $to }
chart-legend-year = Leto { $year }
chart-legend-in-brackets = - - { $run }, v oklepaju
chart-legend-horizontal-axis = Vodoravna os: { $label }

## Chart view

chart-view-there-is-no-transect = Transekta še ni. Narišite ga na zavihku Meritve.
chart-view-click-tree-in-view = Kliknite drevo v pogledu. Imeti mora deblo v prsni višini.
chart-view-chart = Grafikon: { $title }
chart-view-against = { $y }; vodoravno { $x }

## Charts

charts-future = { $title }, prihodnost { $future }
charts-save = Shrani …
charts-write-this-chart-as = Zapišite ta grafikon kot sliko PNG ali tabelo CSV.
charts-large = Veliko
charts-give-chart-half-of = Grafikon naj zavzame pol okna.
charts-difference = Razlika
charts-chart-dashed-run-less = Prikažite razliko med črtkano in polno krivuljo.
charts-pin = Pripni
charts-keep-this-runs-curves = Obdržite krivulje te simulacije črtkano, za primerjavo z naslednjo. Ponovni pritisk jih odstrani.
charts-log = Log
charts-logarithmic-scale-which-shows = Logaritemsko merilo, ki pokaže redko poleg pogostega.
charts-chart-only-this-species = Prikažite samo to vrsto.
charts-all-species = Vse vrste
charts-chart-every-species = Prikažite vse vrste.
charts-species-that-are-charted = Vrste, ki so na grafikonu.
charts-more-charts = Več grafikonov …

## Climate

climate-station = Postaja
climate-monthly-normals-of-built = Mesečna dolgoletna povprečja vgrajene vremenske postaje.
climate-own-table = Lastna tabela …
climate-typed = Vnos
climate-mean-temperature-and-yearly = Povprečna temperatura in letne padavine s srednjeevropskimi letnimi časi.
climate-table-with-columns-month = Tabela s stolpci month, t_c in p_mm, za niz let pa še year. Lahko jo tudi spustite na okno.
climate-soil-and-regeneration = Tla in pomlajevanje
climate-table = Tabela
climate-weather-station = Vremenska postaja
climate-each-station-with-its = Postaje z nadmorsko višino, povprečno temperaturo in letnimi padavinami.
climate-mean-of-year-at = Letno povprečje na višini postaje. Če je ta samodejna, je to povprečna višina območja rasti.
climate-temperature = Temperatura
climate-precipitation = Padavine
climate-rain-and-snow-of = Dež in sneg v enem letu.
climate-what-is-climate-here = Kakšno je tukajšnje podnebje?
climate-classic-model-needs-no = Klasični model ne potrebuje podnebja. Vrste razporedi od najnižje do najvišje točke ne glede na pravo nadmorsko višino, zato njegov gozd o tem kraju ne pove ničesar.
climate-land = Teren
climate-lies-between-and = { $name } leži med { $low } in { $high }.
climate-reading = Branje: { $name } …
climate-use-this-terrain = Uporabi ta teren
climate-climate-tab-can-change = Vse to lahko pozneje spremenite na zavihku Podnebje.
climate-go-back-to-land = Vrnite se na prejšnji teren.

## Climate diagram

climate-diagram-bottom = Dno
climate-diagram-climate-on-terrains-lowest = Podnebje na najnižji točki terena.
climate-diagram-top = Vrh
climate-diagram-climate-on-its-highest = Podnebje na najvišji točki terena: približno 0,5 °C hladneje na vsakih 100 m.
climate-diagram-stations-height = Postajo
climate-diagram-climate-at-stations-altitude = Podnebje na nadmorski višini postaje.
climate-diagram-show-at = Prikaži za
climate-diagram-climate-diagram = Klimadiagram
climate-diagram-walter-and-lieths-diagram = Walter-Liethov klimadiagram povprečnih mesečnih temperatur in padavin. Vlažni meseci so šrafirani, sušni pikčasti, padavine nad 100 mm pa polno obarvane.
climate-diagram-at-year = Na { $altitude }: { $weather } na leto

## Climate layer

climate-layer-warmth = Toplota
climate-layer-years-degree-days-above = Letna temperaturna vsota nad 5,5 °C kot povprečje tridesetih let.
climate-layer-share-of-growing-seasons = Delež potrebe po vodi v rastni dobi, ki ga tla ne pokrijejo.
climate-layer-top-height-that-this = Zgornja višina, ki jo ta vrsta na posameznem mestu doseže v 100 letih.

## Compare

compare-future = Prihodnost A
compare-edit-and-inspect-first = Urejajte in pregledujte prvo prihodnost, ki je na levi.
compare-future-b = Prihodnost B
compare-edit-and-inspect-second = Urejajte in pregledujte drugo prihodnost, ki je na desni.
compare-editing = Urejate
compare-two-futures = Dve prihodnosti
compare-branch-run-give-two = Razvejite simulacijo, dajte prihodnostma različne dogodke in ju opazujte drugo ob drugi.
compare-branch-in-year = Razveji v letu { $year }
compare-future-b-starts-as = Prihodnost B se začne kot kopija te simulacije, ki postane prihodnost A.
compare-they-share-years-before = Leta pred letom { $year } so jima skupna. Eno od njiju spremenite na zavihku Dogodki ali Odkazilo. Na grafikonih je B črtkana.
compare-side-by-side = Druga ob drugi
compare-show-both-futures-through = Obe prihodnosti pokažite z isto kamero. Obe sta potem tudi na slikah in v filmih.
compare-end-comparison-and-drop = Končajte primerjavo in opustite dogodke prihodnosti { $future }.
compare-keep-only = Obdrži le { $future }

## Component

component-it-is-added-to =
    { $help }
    Doda se izbrani komponenti.
component-copy = Kopiraj
component-add-copy-of-selected = Ob izbrano komponento dodajte njeno kopijo.
component-remove-selected-component-and = Odstranite izbrano komponento in povezave do nje.
component-add-component-with-buttons = Dodajte komponento z gumbi ali pa jo kliknite tu ali na rastlini.
component-children = Potomci
component-what-it-bears = Kaj nosi.
component-named-values-which-any = Poimenovane vrednosti, s katerimi je mogoče pomnožiti vsako količino, ki je dlje od korena.
component-values-handed-down = Podedljive vrednosti
component-from-bud-to-fall = Od brsta do odpada
component-from-base-to-tip = Od dna do vrha
component-vary = Spreminjaj: { $label }
component-variation-curves-and-inheritance = Odklon, krivulje in dedovanje. Kadar so nastavljeni, je oranžen.
component-most-that-is-added = Največ, kar se naključno prišteje ali odšteje.
component-variation = Odklon
component-once-plant = Enkrat na rastlino
component-draw-variation-once-for = Odklon se izžreba enkrat za vso rastlino, ne ob vsaki uporabi.
component-multiplies-it-by-value = Pomnoži jo z vrednostjo najbližje komponente v smeri korena, ki tako vrednost ima.
component-nothing = nič
component-it-inherits-nothing = Ne deduje ničesar.
component-times = Pomnoži z
component-curve-over = Krivulja po
component-over = { $title } glede na: { $axis }
component-remove = Odstrani { $name }
component-remove-this-value = Odstranite to vrednost.
component-name = ime
component-name-of-new-value = Ime nove vrednosti.
component-add-value = Dodaj vrednost
component-add-value-with-this = Dodajte vrednost s tem imenom.
component-cut-link-to = Prekinite povezavo s komponento { $to }.
component-where-it-grows = Kje raste.
component-depth = globina
component-how-often-cycle-that = Kolikokrat se ponovi cikel, ki ga ta povezava sklene.
component-root-2 = Koren
component-ground-or-twig = Tla ali vejica.
component-node = Vozlišče { $name }
component-root = koren
component-tip-of = Vrh: { $name }
component-base-of = Dno: { $name }
component-drag-to-component-to-make-that = Povlecite do komponente, da bo rasla tu.
component-drag-to-component-to-make = Povlecite do komponente, da bo rasla z dna te.
component-drag-to-component-to = Povlecite do komponente, da bo rasla z vrha te.

## Console

console-note = opomba: { $message }
console-error = napaka: { $message }
console-wrote = zapisano: { $file }
console-wrote-files = zapisanih datotek: { $count }, od { $first } do { $last }

## Display

display-level-of-detail = raven podrobnosti
display-plants-as = Prikaz rastlin
display-how-plants-are-drawn = Kako so rastline izrisane.
display-none = Brez
display-land-as-it-looks = Teren, kakršen je videti.
display-overlay = Sloj
display-colour-land-by-one = Obarvajte teren po eni od njegovih lastnosti.
display-time-of-year-it = Letni čas. Spremeni samo videz.
display-time-of-day = Ura
display-solar-time-it-changes = Sončni čas. Spremeni samo videz.
display-sky-and-mist-or = Nebo ter megla ali sneg. Spremeni samo videz.
display-only-growth-area-is = Simulirano je samo območje rasti.
display-go-on-beyond-growth = Pokrajina se nadaljuje onkraj območja rasti, z izmišljenim terenom in kopijo rastja s podobnih rastišč. Nič od tega ne vpliva na rezultate.
display-surroundings = Okolica
display-outline = Obris
display-show-where-growth-area = Pokažite, kje se konča območje rasti.
display-how-far-from-camera = Kako daleč od kamere rastline ohranijo podrobnosti.
display-show-or-hide-plants = Pokažite ali skrijte rastline.
display-let-wind-blow-and = Naj veter piha in voda teče.
display-map = Karta
display-small-map-on-which = Majhna karta, na kateri klik premakne kamero.
display-statistics = Statistika
display-frame-time-triangles-draw = Čas izrisa, trikotniki, klici izrisa in pomnilnik, s stikaloma za izločanje in ravni podrobnosti.
display-area = Območje rasti

## Driver reset

driver-reset-graphics-driver-was-reset-so = Grafični gonilnik se je ponastavil, zato se je Sylva znova zagnala.
driver-reset-graphics-driver-was-reset = grafični gonilnik se je ponastavil; za obnovo neshranjenega dela znova zaženite Sylvo

## Event settings

event-settings-in-year = V letu
event-settings-first-year-that-shows = Prvo leto, v katerem je viden.
event-settings-its-rules-are-plausible = Pravila so verjetna, niso pa prilagojena podatkom.
event-settings-repeat = Ponavljaj
event-settings-years-after-which-it = Po koliko letih se ponovi.
event-settings-once-only = samo enkrat
event-settings-every = na{" "}
event-settings-years = {" "}l.
event-settings-until = Do
event-settings-last-year-in-which = Zadnje leto, v katerem se lahko zgodi.
event-settings-no-end = brez konca
event-settings-year = leto{" "}
event-settings-basal-area = temeljnice
event-settings-fell-until-this-basal = Sekajte, dokler ne ostane tolikšna temeljnica.
event-settings-number-of-stems = števila dreves
event-settings-fell-until-this-many = Sekajte, dokler ne ostane toliko dreves.
event-settings-whichever-comes-first = prvega od obeh
event-settings-fell-until-either-is = Sekajte, dokler ni doseženo eno ali drugo.
event-settings-free-crowns = prostih krošenj
event-settings-fell-neighbours-that-crowd = Posekajte konkurente vsakega izbranca.
event-settings-thin-to = Redči do
event-settings-when-felling-stops = Kdaj se sečnja ustavi.
event-settings-one-of-species-that = Ena od vrst, ki so označene na zavihku Vrste.
event-settings-only-these-species-are = Posekajo se samo te vrste. Če ni označena nobena, se posekajo vse.
event-settings-several-species-take-turns = Več vrst se izmenjuje v vrstnem redu, v katerem ste jih označili.
event-settings-all = vse
event-settings-added-to-every-months = Prišteje se temperaturi vsakega meseca. Pod nič je hladneje.
event-settings-rain-and-snow-that = Delež dežja in snega, ki izostane. Pod nič je bolj mokro.

## Events

events-events-that-begin-before = Dogodki, ki se začnejo pred letom { $first_year }, so skupni in so navedeni pri prihodnosti A.
events-no-events-yet-they = Dogodkov še ni. So del scenarija, zato se ponovijo ob vsakem zagonu. Dogodki leta 0 določajo začetno stanje.
events-go-to = Pojdi
events-go-to-its-year = Pojdite v njegovo leto in poglejte njegovo mesto.
events-remove-this-event = Odstranite ta dogodek.
events-move-its-start = Premakni izvor
events-plants-burnt-in-year = Zgorele rastline v letu { $year }: { $count }
events-plants-thrown-in-year = Podrte rastline v letu { $year }: { $count }
events-plants-felled-in-year = Posekane rastline v letu { $year }: { $count }
events-year-planting-aged = Leto { $year }: Sadnja, { $species }, starost { $age }
events-climate = Podnebje { $warming }
events-wetter = { $warming }, { $percent } % več padavin
events-drier = { $warming }, { $percent } % manj padavin
events-year-felling-marked =
    Leto { $year }: Posek, { $count } { $count ->
         [one] odkazano drevo
         [two] odkazani drevesi
         [few] odkazana drevesa
        *[other] odkazanih dreves
    }
events-from-year = Od leta { $year }: { $event }
events-year = Leto { $year }: { $event }
events-add-in-year = Dodaj v letu { $year }:
events-fell = Sečnja
events-plant = Sadnja
events-disturb = Motnje
events-everywhere = Povsod
events-over-all-of-growth = Na vsem območju rasti.
events-rectangle = Pravokotnik
events-drag-one-out-on = Povlecite ga po terenu.
events-brush = Čopič
events-paint-on-land = Barvajte po terenu.
events-eraser = Radirka
events-take-paint-away = Izbrišite barvo.
events-brush-radius-m = Polmer čopiča, m
events-how-far-brush-reaches = Kako daleč seže čopič.

## Fields

fields-use-no-image = Brez slike.
fields-choose = Izberi …
fields-automatic-tick-to-set = samodejno
fields-width-and-height-in = Širina in višina v slikovnih točkah.
fields-common-size = Običajna velikost.
fields-more = Več
fields-more-help = Parametri, ki jih potrebujete redkeje.

## Film

film-film-has-frames-0 = film ima sličice 0..{ $last }; ima jih lahko največ { $limit }, del pa mora ležati v njem
film-frame-of = Sličica { $number } od { $total }

## Fitting

fitting-fitting = Prilagajanje
fitting-fitting-overlap = Prilagajanje: prekrivanje { $overlap }
fitting-give-up-fit-and = Opustite prilagajanje; grafi ostanejo, kot so bili.
fitting-fitted-with-overlap-of = Prilagojeno, prekrivanje je { $overlap }
fitting-area-that-trees-outline = Površina, ki je skupna obrisu drevesa in vašemu, deljena s površino obeh. 1 je popolno ujemanje.
fitting-hide-outline = Skrijte obris.

## Forest

forest-terrain-file = Odpri teren …
forest-use-elevation-file-geotiff = Uporabite datoteko z višinami: GeoTIFF, ESRI ASCII, besedilo XYZ, SRTM, BIL, PNG ali surove podatke, tudi stisnjene. Na okno lahko spustite eno datoteko, več listov ali njihovo mapo.
forest-open-elevation-file = Odpri datoteko z višinami
forest-show-lesson = Pokaži vajo
forest-open-its-page-again = Znova odprite njeno stran.
forest-where-you-look-from = Od kod gledate, in shranjena gledišča.
forest-checkpoints = Shranjena stanja
forest-memory-for-checkpoints-of = Pomnilnik za shranjena stanja preteklih let. Več ko ga je, hitrejše je vračanje. Rezultati so enaki.
forest-this-plant = Ta rastlina
forest-this-ground = Ta tla
forest-what-you-clicked = Kar ste kliknili.
forest-lesson = Vaja
forest-question-and-what-to = Vprašanje in navodila.
forest-hide-this = Skrijte to.

## Forest export

forest-export-this-view-as-png = Ta pogled kot PNG, JPEG ali BMP poljubne velikosti.
forest-export-film = Film
forest-export-numbered-pngs-over-years = Oštevilčene slike PNG skozi leta, ki jih združi ffmpeg ali urejevalnik videa.
forest-export-growth-area-as-glb = Območje rasti kot GLB: teren in rastline, ki si delijo mreže.
forest-export-layers = Sloji
forest-export-elevation-slope-moisture-wind = Višina, naklon, vlažnost, vetrovnost, osončenost, prispevna površina in globina vode kot datoteke GeoTIFF in slike. Umerjeni model doda toploto, sušo in rastiščni indeks vsake vrste v tekočem letu.
forest-export-row-for-each-living = Vrstica za vsako živo rastlino v tem letu. Ime s končnico .csv da tabelo, ime s končnico .geojson pa točke za GIS: v stopinjah ali, če teren nima koordinatnega sistema, v koordinatah karte.
forest-export-tables = Tabele
forest-export-each-years-counts-as = Letna števila v stats.csv. Umerjeni model doda stand.csv s sestojno tabelo ploskve ali območja rasti za vsako leto in obe prihodnosti.
forest-export-terrain-and-trees-of = Teren in drevesa izbranih let kot datoteke za pregledovalnik EcoViz. Potreben je umerjeni model.
forest-export-to = do
forest-export-export-forest = Izvoz gozda
forest-export-more-give-smoother-edges = Več vzorcev da gladkejše robove, a traja dlje.
forest-export-supersampling = Nadvzorčenje
forest-export-samples-for-each-pixel = Število vzorcev na slikovno točko.
forest-export-caption = Napis
forest-export-draw-year-and-legend = Na sliko izpišite leto in legendo.
forest-export-first-and-last-year-run = Prvo in zadnje leto. Simulacija se za film ponovi.
forest-export-frames-per-year = Sličic na leto
forest-export-with-more-than-one = Pri več kot eni na leto rastline med leti rastejo zvezno.
forest-export-fixed = Miruje
forest-export-it-stays-as-it = Ostane taka, kot je v pogledu.
forest-export-orbiting = Kroži
forest-export-it-goes-round-what = Kroži okoli točke, v katero gleda.
forest-export-through-viewpoints = Skozi gledišča
forest-export-it-flies-through-viewpoints = Po vrsti leti skozi gledišča, shranjena v razdelku Kamera.
forest-export-how-camera-moves = Kako se kamera giblje.
forest-export-how-far-round = Kot obkroženja.
forest-export-save-two-first = Najprej shranite dve.
forest-export-frame-range = Obseg sličic
forest-export-draw-only-some-of = Izrišite le del sličic, da si lahko film razdeli več računalnikov.
forest-export-frames-0-to-s = Sličice od 0 do { $last }: { $seconds } s pri { $rate } na sekundo.
forest-export-first-and-last-year = Prvo in zadnje leto.
forest-export-interval = Razmik
forest-export-years-from-one-file = Število let med zaporednima datotekama.
forest-export-years = {" "}l.
forest-export-triangles = {" "}trik.
forest-export-triangle-budget = Meja trikotnikov
forest-export-most-triangles-of-each = Največje število trikotnikov vsake mreže, ki si jo rastline delijo.
forest-export-minimum-height = Najmanjša višina
forest-export-leave-out-plants-that = Izpustite rastline, nižje od tega. Manj vozlišč se odpre hitreje.

## Forest file

forest-file-save-scenario = Shrani scenarij
forest-file-save-run = Shrani simulacijo
forest-file-save-screenshot = Shrani posnetek
forest-file-save-chart-as-png = Shrani grafikon kot .png ali .csv
forest-file-save-two-trees-as = Shrani obe drevesi kot sliko ali model
forest-file-open-table-of-stems = Odpri tabelo dreves
forest-file-open-climate-table = Odpri podnebno tabelo
forest-file-open-yield-table = Odpri donosno tablico
forest-file-open-density-image = Odpri sliko gostote
forest-file-there-is-no-forest = Gozda, ki bi ga lahko zapisali, še ni.
forest-file-species-has-no-file = vrsta `{ $name }` nima datoteke; najprej jo shranite v delovnem prostoru Drevo ali pa shranite simulacijo, ki jo vsebuje
forest-file-scenario-needs-this-file = { $file }: scenarij potrebuje to datoteko, a je ni; shranite simulacijo, ki jo vsebuje
forest-file-saved = Shranjeno: { $file }
forest-file-saving-run = Shranjevanje simulacije

## Forest pipeline

forest-pipeline-preparing-trees = Priprava dreves
forest-pipeline-no-pane-was-drawn = noben pogled ni bil izrisan

## Forest species

forest-species-lines-are-suitability-and = Črte kažejo ugodnost, stolpci pa, koliko terena ima posamezno vrednost. Povlecite beli optimum, rob dopustnega odmika ali bok krivulje.
forest-species-low-to-high = od dna do vrha
forest-species-flat-to-steep = od ravnega do strmega
forest-species-dry-to-wet = od suhega do mokrega
forest-species-shade-to-sun = od sence do sonca
forest-species-sheltered-to-exposed = od zavetja do vetra
forest-species-mean-suitability = povpr. ugodnost { $mean }
forest-species-how-species-lives-in = Kako vrsta živi v tem scenariju. Njena datoteka se ne spremeni.
forest-species-rules = Pravila
forest-species-tick-species-first = Najprej označite vrsto.
forest-species-changed = { $name } (spremenjeno)
forest-species-species-to-edit = Vrsta, ki jo urejate.
forest-species-revert = Povrni
forest-species-go-back-to-values = Vrnite vrednosti, s katerimi je bil scenarij odprt.
forest-species-where-its-growth-comes = Od kod izvira njena rast: iz donosne tablice, samo iz toleranc ali od druge vrste.
forest-species-height-of-tallest-trees-at = Višina najvišjih dreves pri 100 letih, od najslabšega do najboljšega rastišča na območju rasti.
forest-species-type-its-site-index = Vnesite rastiščni indeks namesto tistega, ki ga dasta toplota in suša.
forest-species-set = vnos
forest-species-all = Vse
forest-species-let-every-calibrated-species = Naj rastejo vse umerjene vrste.
forest-species-none-2 = Nobena
forest-species-clear-list-to-tick = Počistite seznam, da jih označite le nekaj.
forest-species-add-another = Dodaj drugo …
forest-species-let-it-grow-here = Naj raste tudi ta.
forest-species-any-other-species-can = Vsaka druga vrsta lahko raste z izposojeno umeritvijo.
forest-species-yield-table = tablica
forest-species-its-growth-is-fitted = Rast je prilagojena donosni tablici.
forest-species-tolerances = toleranca
forest-species-it-has-no-yield = Nima donosne tablice. Rast je preračunana iz druge vrste in je manj zanesljiva.
forest-species-as = kot { $name }
forest-species-calibration-of = Umeritev: { $name }
forest-species-it-keeps-its-own = Ohrani svoj videz, raste pa kot ta vrsta.
forest-species-site-index-of = Rastiščni indeks: { $name }
forest-species-height-of-tallest-trees = Višina najvišjih dreves pri 100 letih, povsod enaka.
forest-species-none = ne raste
forest-species-it-cannot-grow-anywhere = Nikjer na območju rasti ne more rasti.
forest-species-set-site-index-of = Nastavi rastiščni indeks: { $name }
forest-species-random-seed = Naključno seme
forest-species-seed-of-simulations-random = Seme naključnih števil simulacije.
forest-species-picks-one-of-histories = Izbere enega od potekov, ki jih ta scenarij lahko ima.
forest-species-next-seed = Naslednje
forest-species-try-another-history = Poskusite drug potek.
forest-species-seeds-by-process = Semena po procesih
forest-species-give-one-random-process = Posameznemu naključnemu procesu dajte lastno seme, da ga spreminjate posebej ali ohranite nespremenjenega.
forest-species-how-much-faster-or = Koliko hitreje ali počasneje od svoje vrste raste vsako drevo.
forest-species-life-span = Življenjska doba
forest-species-each-plants-life-span = Življenjska doba vsake rastline.
forest-species-fecundity = Razplod
forest-species-how-many-seedlings-each = Koliko mladic ima vsaka starševska rastlina.
forest-species-dispersal = Razširjanje
forest-species-where-seeds-fall = Kam padejo semena.
forest-species-seed-rain = Semenski dež
forest-species-seeds-that-come-from = Semena, ki pridejo od zunaj.
forest-species-which-plants-die-of = Katere rastline odmrejo zaradi sence in rastišča.
forest-species-where-plantings-fall-and = Kam padejo sadike in katere rastline uniči požar ali vihar.
forest-species-let-this-species-grow = Naj ta vrsta tu raste. Simulacija se ponovi do istega leta.
forest-species-site-index-heading = Indeks

## Forest tables

forest-tables-ecoviz-needs-each-trees = EcoViz potrebuje premer vsakega drevesa, tega pa ima le umerjeni model
forest-tables-writing-years = Zapisovanje let

## Forest view

forest-view-forest-view = Pogled na gozd
forest-view-year-0-bare-ground = Leto 0: gola tla. Pritisnite Predvajaj.
forest-view-preparing-trees = Priprava dreves …
forest-view-year-plants =
    Leto { $year }  ·  { $count } { $count ->
         [one] rastlina
         [two] rastlini
         [few] rastline
        *[other] rastlin
    }
forest-view-no-land = Ni terena
forest-view-drawing-land = Izris terena …
forest-view-frame-growth-area-again = Znova zajemite območje rasti (F).
forest-view-whole-land = Ves teren
forest-view-frame-all-of-terrain = Zajemite ves teren.
forest-view-walk = Hoja
forest-view-stand-on-ground-drag = Stojite na tleh. Z vlečenjem se razgledujete, z W A S D hodite (3).
forest-view-fly = Let
forest-view-drag-to-look-round = Z vlečenjem se razgledujete, z W A S D, E in Q pa letite, kamor gledate (2).
forest-view-drag-to-go-round = Z vlečenjem krožite okoli točke pogleda, z desno tipko premikate, s koleščkom približate (1).

## Gallery

gallery-examples-of-tree-models = Primeri modelov dreves
gallery-species-that-you-save = Vrste, ki jih shranite v mapo { $file }, se pokažejo tu.

## Grammar

grammar-draw-step-move-move = nariši korak; premik; premik brez oglišča
grammar-turn-round-roll-until = obrat nazaj; zasuk do vodoravnega
grammar-thinner-half-of-radius = tanjše; pol polmera; list
grammar-rule-with-condition = pravilo s pogojem
grammar-rule-with-context = pravilo s kontekstom
grammar-rule-with-probability = pravilo z verjetnostjo
grammar-constant = konstanta
grammar-symbols-that-contexts-skip = simboli, ki jih konteksti preskočijo
grammar-draw-step-half-move = nariši korak, pol koraka; premik; brez oglišča
grammar-turn-pitch-roll-30 = obrat, nagib, zasuk; +(30) za 30°
grammar-turn-round-roll-over = obrat nazaj, prevrat, izravnava; naključno, poves
grammar-branch-polygon-and-its = veja; mnogokotnik in njegovo oglišče
grammar-more-or-less-length = več ali manj dolžine, kota, debeline
grammar-next-colour-that-of = naslednja barva; barva listov
grammar-draw-step-move-turn = nariši korak, premik; obrat; obrat nazaj
grammar-draw-move-and-turn = risanje, premik in obrat v lastni smeri
grammar-swap-left-and-right = zamenjaj levo in desno; spremeni korak
grammar-branch = veja
grammar-rule-first-line-is = pravilo; prva vrstica je aksiom
grammar-grammar = Gramatika
grammar-line-column = Vrstica { $line }, stolpec { $column }: { $problem }.
grammar-word-grows-too-long = Beseda postane predolga.
grammar-use-depth = Uporabi globino { $fits }
grammar-greatest-depth-that-fits = Največja globina, ki je še mogoča.
grammar-tree-updates-as-you = Drevo se spreminja med tipkanjem. Dokler je v gramatiki napaka, ostane zadnje veljavno drevo.
grammar-symbols = Simboli

## Graph

graph-point = { $graph }, točka { $number }

## Graphs

graphs-g-gravelius-order-counts = Graveliusov red g šteje stranske vejitve od tal do veje: 0 je deblo, 1 so glavne veje, 2 njihove podveje. Weibullov red w šteje vse vejitve na poti, zato proti vršičkom narašča. Pri vsaki vejitvi se vrednost levega grafa pomnoži z vrednostjo desnega. Stolpci kažejo, koliko odsekov vsakega reda ima to drevo.
graphs-g-branch-order = g: red veje
graphs-w-forks-passed = w: število vejitev
graphs-factor = × faktor
graphs-drag-point-or-line = Povlecite točko ali črto. Dvoklik doda točko, klik pa tu pokaže njeno vrednost.
graphs-zoom-to-tree = Po drevesu
graphs-zoom-both-graphs-to = Približajte oba grafa na rede, ki jih to drevo ima.
graphs-whole-range = Ves obseg
graphs-show-whole-of-both = Pokažite oba grafa v celoti.
graphs-reset-graphs = Ponastavi grafa
graphs-put-both-graphs-back = Povrnite oba grafa v stanje ob odprtju ali shranjevanju vrste.
graphs-branch-that-you-clicked = Veja, ki ste jo kliknili, in vrednost pri njeni vejitvi.
graphs-what-are-g-and = Kaj sta g in w?
graphs-at-g = Pri g
graphs-at-w = Pri w
graphs-points-order-two-points = Red točke. Dve točki pri istem redu naredita stopnico.
graphs-value-is = je vrednost
graphs-points-value-typing-may = Vrednost točke. Z vnosom lahko presežete obseg grafa.
graphs-delete-point = Izbriši točko
graphs-remove-this-point-delete = Odstranite to točko (Delete). Graf obdrži vsaj eno.

## Guard

guard-this-is-input-and = { $file }: to je vhodna datoteka in zapis bi jo uničil; izberite drugo mesto

## Help

help-everywhere = Povsod
help-tree-workspace-forest-workspace = Delovni prostor Drevo, Gozd
help-ctrl-o-or-drop = Ctrl+O ali spust datoteke
help-open-species-scenario-terrain = Odpri vrsto, scenarij, teren ali podnebje
help-save-save-as = Shrani, shrani kot
help-undo-redo = Razveljavi, uveljavi
help-export = Izvoz
help-reset-view = Ponastavi pogled
help-ctrl-plus-ctrl-minus = Ctrl+plus, Ctrl+minus
help-larger-or-smaller-controls = Večje ali manjše besedilo
help-this-page = Ta stran
help-graphs = Grafi
help-drag-point-or-line = Vlečenje točke ali črte
help-move-it-with-shift = Premik; s Shift le gor in dol
help-add-point = Dodaj točko
help-right-click-or-delete = Desni klik ali Delete
help-remove-point = Odstrani točko
help-click-point = Klik točke
help-select-it-to-type = Izberi jo za vnos vrednosti
help-wheel = Kolešček
help-zoom-with-shift-only = Približanje; s Shift le vrednosti
help-drag-background = Vlečenje ozadja
help-pan-axes = Premik osi
help-deselect = Prekliči izbiro
help-click-branch = Klik veje
help-show-its-g-and = Pokaži njena g in w na grafih
help-put-shaping-tool-down = Odloži orodje
help-new-species-duplicate = Nova vrsta, podvoji
help-gallery = Galerija
help-play-growth = Predvajaj rast
help-leaves-wind-turntable = Listi, veter, vrtenje
help-next-individual = Naslednji primerek
help-drag-right-drag-wheel = Levo, desno vlečenje, kolešček
help-orbit-pan-zoom = Kroženje, premik, približanje
help-double-click = Dvoklik
help-go-to-that-place = Pojdi na tisto mesto
help-orbit-fly-walk = Kroženje, let, hoja
help-w-s-d-or = W A S D ali puščice
help-move-with-shift-faster = Premikanje; s Shift hitreje
help-up-down = Gor, dol
help-space = Preslednica
help-play-or-pause = Predvajanje ali premor
help-n-b-home = N, B, Home
help-next-year-previous-year = Naslednje leto, prejšnje leto, leto 0
help-click-plant-or-ground = Klik rastline ali tal
help-inspect-it-esc-closes = Pregled; Esc ga zapre
help-click-tree-under-mark = Klik drevesa pri Odkazilu
help-mark-it-or-take = Označi ga ali odstrani oznako
help-click-or-drag-in = Klik ali vlečenje v grafikonu
help-go-to-that-year = Pojdi v tisto leto
help-mouse-and-keys = Miška in tipke
help-on-mac-cmd-stands = Na Macu namesto Ctrl uporabite Cmd. Če z miško postojite nad gumbom, izveste, kaj naredi.
help-copy-log-path = Kopiraj pot dnevnika
help-copy-log-files-path = Kopirajte pot do dnevnika v odložišče.
help-attach-this-log-to = Poročilu o napaki priložite ta dnevnik: { $log_path }
help-next-control = Naslednji ali prejšnji gumb
help-keyboard-pointer = Kazalec, ki ga premikate s puščicami

## Hud

hud-cross-section-of-all = Presek vseh debel s premerom vsaj 7 cm v prsni višini.
hud-mean-height-of-100 = Povprečna višina 100 najdebelejših dreves na hektar.
hud-living-wood-that-is = Živi les debeline vsaj 7 cm.
hud-in-living-stems-and = V živih deblih in vejah.
hud-share-of-ground-that = Delež tal pod krošnjami.
hud-all-area-not-plot = Vse območje, ne ploskev:
hud-it-is-mean-over = { $help } To je povprečje za vse območje rasti.
hud-memory-not-reported-by = gonilnik ne sporoča porabe pomnilnika
hud-mb-on-gpu = { $megabytes } MB na grafični kartici
hud-ms-at-triangles-draw =
    { $milliseconds } ms pri { $width } × { $height } × { $samples }
    trikotniki: { $triangles }
    klici izrisa: { $draw_calls }
    { $memory }
hud-culling = Izločanje
hud-skip-what-is-outside = Izpustite, kar je zunaj pogleda. Slika je v obeh primerih enaka.
hud-off-every-plant-is = Če je izklopljeno, je vsaka rastlina izrisana s polno mrežo, kar je mogoče le na majhnem območju rasti.

## In place

in-place-built-in-species-is = manjka vgrajena vrsta
in-place-does-not-grow-by = rasti vrste `{ $name }` ne vodi svetloba
in-place-grown-in-place = Zraslo na mestu
in-place-its-species-has-no = Njena vrsta nima oblike, ki jo vodi svetloba, zato uporablja obliko vrste { $name }.
in-place-on-left-this-plant = Levo je ta rastlina v senci, ki so jo vse življenje metale njene sosede. Desno je isto seme, zraslo samo na travniku. Obe znova vzgoji poseben model vejitve, zato se s simuliranim drevesom ujema le višina na levi.
in-place-replaying-its-growth = Ponavljanje rasti …
in-place-save-both = Shrani obe …
in-place-write-them-as-picture = Zapišite ju kot sliko ali 3D-model.
in-place-go-back-esc = Vrnite se (Esc).
in-place-two-trees = Obe drevesi
in-place-in-forest = V gozdu
in-place-in-open = Na prostem

## Inspector

inspector-little-holds-it-back = Skoraj nič je ne zavira: ima dovolj svetlobe, toplote in vode.
inspector-shade-holds-it-back = Najbolj jo zavira senca: njen vrh doseže le { $light } % polne svetlobe.
inspector-crowding-holds-it-back = Najbolj jo zavira utesnjenost: dobi { $light } % polne svetlobe, sosede pa ji puščajo malo prostora za debelitev.
inspector-cold-holds-it-back = Najbolj jo zavira mraz: temperaturna vsota je tu { $degree_days }, { $name } pa za kakršno koli rast potrebuje več kot { $min_degree_days }.
inspector-drought-holds-it-back = Najbolj jo zavira suša: tla ne pokrijejo { $drought } % potrebe po vodi, { $name } pa preneha rasti pri { $max_drought } %.
inspector-age-holds-it-back = Najbolj jo zavira starost: skoraj tako debela je, kot lahko zraste njena vrsta.
inspector-with-of-full-light = Pri { $light } % polne svetlobe in temeljnici { $basal_area } m²/ha okoli sebe je rasla prepočasi, da bi preživela.
inspector-with-only-degree-days = Pri letni temperaturni vsoti le { $degree_days } je rasla prepočasi, da bi preživela.
inspector-soil-failed-to-supply = Tla tisto leto niso pokrila { $drought } % njene potrebe po vodi, v običajnem letu pa ne pokrijejo { $usual } %.
inspector-any-tree-may-die = Vsako drevo lahko odmre zaradi trohnobe, škodljivcev ali loma, tveganje pa s starostjo raste.
inspector-bark-beetles-breed-in = Podlubniki se namnožijo v smrekah, ki jih je podrl vihar ali oslabila suša, nato pa napadejo bližnja stoječa drevesa.
inspector-it-needs-more-than = Potrebuje temperaturno vsoto nad { $min_degree_days } in sušo pod { $max_drought }. Mladice potrebujejo { $min_seedling_light } % polne svetlobe in najhladnejši mesec med { $coldest } in { $mildest } °C.
inspector-grows-well = dobro raste
inspector-is-slowed-by-cold = zavira jo mraz
inspector-is-slowed-by-drought = zavira jo suša
inspector-fails-too-cold = ne uspe: prehladno
inspector-fails-too-dry = ne uspe: presuho
inspector-fails-winter-too-cold = ne uspe: prehuda zima
inspector-fails-winter-too-mild = ne uspe: premila zima
inspector-fails-too-dark = ne uspe: pretemno
inspector-old-and-grows-no = stara, ne raste več
inspector-m-of-m = { $height } m od { $full } m
inspector-its-own-and-that = Njena višina in višina odrasle rastline.
inspector-m-in-radius = polmer { $crown_radius } m
inspector-circle-within-which-it = Ekološki krog, v katerem tekmuje.
inspector-mean-of-its-five = Povprečje petih ugodnosti. Določa hitrost rasti.
inspector-power = Moč
inspector-vigour-times-size-times = Zmnožek živosti, velikosti in dolgoživosti vrste. Kjer se ekološka kroga prekrivata, zmaga večja moč.
inspector-factor = Dejavnik
inspector-factors-value-where-it = Vrednost dejavnika na njenem mestu.
inspector-suitability = ugodnost
inspector-1-is-ideal-less = 1 je idealno. Manj upočasni rast in lahko rastlino uniči.
inspector-it-stood-too-low = Rasla je prenizko ali na pretoplem.
inspector-it-stood-too-high = Rasla je previsoko ali na prehladnem.
inspector-soil-was-too-dry = Tla so bila presuha.
inspector-soil-was-too-wet = Tla so bila premokra.
inspector-its-slope-had-too-little = Pobočje je bilo premalo osončeno.
inspector-its-slope-had-too = Pobočje je bilo preveč osončeno.
inspector-its-place-was-too-sheltered = Mesto je bilo preveč zavetrno.
inspector-its-place-was-too = Mesto je bilo preveč vetrovno.
inspector-alt = viš.
inspector-slope = nakl.
inspector-moist = vlaga
inspector-sun = sonce
inspector-wind = veter
inspector-here = Tu
inspector-suitability-1-is-ideal = Ugodnost: 1 je idealno.
inspector-with-no-neighbours-seedling = Mladica brez sosed na tem mestu:
inspector-vigour = živost
inspector-grows-to = zraste do
inspector-matures = dozori
inspector-its-probability-of-surviving = Verjetnost, da preživi do prvega semenjenja.
inspector-height-that-tallest-trees = Višina, ki jo najvišja drevesa te vrste tu dosežejo v 100 letih.
inspector-degree-days-sum-over = Temperaturna vsota: vsota stopinj nad 5,5 °C po vseh dneh leta. Povprečje tridesetih let.
inspector-share-of-growing-seasons = Delež potrebe po vodi v rastni dobi, ki ga tla ne pokrijejo. Povprečje tridesetih let.
inspector-none-yet-at-breast = še ne doseže prsne višine
inspector-m-wide-from-m = široka { $crown_radius } m, od { $crown_base } m navzgor
inspector-bears-seed = semeni
inspector-too-young-to-seed = premlada za seme
inspector-diameter = Premer
inspector-of-its-stem-at = Premer debla v prsni višini, 1,3 m nad tlemi.
inspector-to-its-top = Do vrha.
inspector-crown = Krošnja
inspector-its-width-and-height = Njena širina in višina najnižjih živih vej.
inspector-in-years = V letih.
inspector-m-at-100-years = { $site_index } m pri 100 letih
inspector-needs = { $here }; potrebuje { $least }
inspector-of-full-light-2 = { $light } % polne svetlobe
inspector-light-that-reaches-its = Svetloba, ki skozi višje krošnje doseže njen vrh.
inspector-basal-area = Temeljnica
inspector-m-ha-round-it = { $basal_area } m²/ha okoli nje
inspector-cross-section-of-stems = Presek debel okoli nje. Večji ko je, počasneje se debeli njeno deblo.
inspector-bears = { $drought }; njena meja je { $max_drought }
inspector-allows = dopušča
inspector-share-of-its-best = Delež najboljše rasti, ki ji ga ta dejavnik dopušča.
inspector-above-sea = Nad morjem.
inspector-winter = Zima
inspector-mean-of-coldest-month = Povprečje najhladnejšega meseca.
inspector-of-full-light = { $floor_light } % polne svetlobe
inspector-on-forest-floor = Na gozdnih tleh.
inspector-regeneration-is-off-so = Pomlajevanje je izklopljeno, zato rastejo le posajena drevesa.
inspector-site-index = rast. indeks
inspector-seedling-here = Mladica na tem mestu
inspector-its-rings = Branike
inspector-their-widths = Širine branik
inspector-its-height = Višina
inspector-grow-it-in-place = Vzgoji na mestu …
inspector-grow-this-plant-branch = Vzgojite to rastlino vejo za vejo v senci sosed, poleg istega semena, zraslega na prostem.
inspector-go-to-neighbour = Pojdi k sosedi
inspector-inspect-plant-that-is = Preglejte rastlino, ki je označena rdeče.
inspector-go-to-year-its = Pojdite v leto { $year }, njeno zadnje.
inspector-it-is-gone-finding = Ni je več. Iskanje vzroka …
inspector-it-has-not-established = Ni še vzklila. To se zgodi v letu { $established_in }.
inspector-it-does-not-stand = Tu še ne stoji.
inspector-see-it-alive = Poglej jo živo
inspector-go-to-year-in = Pojdite v leto { $picked_in }, v katerem ste jo izbrali.
inspector-scenario-has-changed-and = Scenarij se je spremenil in te rastline v novem poteku ni.
inspector-other-species-here = Druge vrste na tem mestu
inspector-this-sites-suitability-for = Ugodnost tega rastišča za vsako vrsto.
inspector-it-is-dominated-by-no = Nobena soseda je ne dominira.
inspector-it-was-dominated-by-no = Nobena soseda je ni dominirala.
inspector-it-is-overtopped-by-no = Nobena soseda je ne prerašča.
inspector-it-was-overtopped-by-no = Nobena soseda je ni preraščala.
inspector-m-away-m-tall = { $name }, oddaljenost { $distance } m, višina { $height } m
inspector-with-power = { $neighbour }, moč { $power }
inspector-and-by-more =
    { $neighbour }, in še { $count } { $count ->
         [one] druga
         [two] drugi
         [few] druge
        *[other] drugih
    }
inspector-it-is-dominated-by = Dominira jo soseda: { $neighbour }.
inspector-it-was-dominated-by = Dominirala jo je soseda: { $neighbour }.
inspector-it-is-overtopped-by = Prerašča jo soseda: { $neighbour }.
inspector-it-was-overtopped-by = Preraščala jo je soseda: { $neighbour }.
inspector-from = { $cause } { $percent } %
inspector-it-will-die-of = Odmrla bo od starosti.
inspector-its-mortality-risk-is = Tveganje, da odmre: { $risks }.
inspector-nothing-threatens-it = Nič je ne ogroža.
inspector-next-year-it-will-lose = Naslednje leto ji bo divjad objedla vršni poganjek.
inspector-next-year-it-will-grow-cm = Naslednje leto bo zrasla za { $taller } cm v višino in { $thicker } mm v debelino.
inspector-next-year-it-will-grow = Naslednje leto bo zrasla za { $taller } cm.
inspector-next-year-it-will = Naslednje leto ne bo rasla.
inspector-died-in-year-of = Odmrla v letu { $year }; vzrok: { $cause }
inspector-it-was-years-old =
    { $explanation } Stara je bila { $age } { $age ->
         [one] leto
         [two] leti
         [few] leta
        *[other] let
    } in visoka { $height } m.
inspector-probability-of-that-was = Verjetnost za to je bila v tistem letu { $percent } %.
inspector-nothing-can-establish-here = Tu se nič ne more uveljaviti: tu je voda, ni podatkov ali pa je mesto zunaj območja rasti.

## Jobs

jobs-export-was-cancelled-any = Izvoz je bil preklican. Že dokončane datoteke so ostale.
jobs-wrote = Zapisano: { $file }
jobs-wrote-and-more-files =
    Zapisano: { $file } in še { $count } { $count ->
         [one] datoteka
         [two] datoteki
         [few] datoteke
        *[other] datotek
    } ob njej
jobs-stop-this-export-files = Ustavite ta izvoz. Že zapisane datoteke ostanejo.
jobs-that-did-not-work = To ni uspelo
jobs-close-this-message-esc = Zaprite to sporočilo (Esc).

## Keyboard pointer

keyboard-pointer-hint = Puščice premikajo · Enter klikne · preslednica prime in spusti · Page Up in Down vrtita kolešček · F6 konča

## Land

land-where-plants-grow = Kje rastline rastejo.
land-then-drag-across-land = Nato povlecite čez teren, da označite, kje rastline rastejo.
land-default = Privzeto
land-all-of-small-terrain = Ves majhen teren ali osrednji kvadratni kilometer velikega.
land-on-command-line-area = V ukazni vrstici: --area { $x },{ $y },{ $width },{ $height }
land-climate-and-water = Podnebje in voda
land-sun-wind-and-water = Sonce, veter in voda
land-terrain = Teren
land-how-land-is-read = Kako se teren prebere ali ustvari.
land-side-of-cell-in = Stranica celice v metrih namesto tiste, ki jo datoteka navaja ali izpušča.
land-metres-in-one-unit = Število metrov v eni enoti višin v datoteki: 0,3048 za čevlje.
land-remove-this-step = Odstranite ta korak.
land-down = Dol
land-do-this-step-later = Izvedite ta korak pozneje.
land-up = Gor
land-do-this-step-earlier = Izvedite ta korak prej.
land-add-step = Dodaj korak …
land-add-step-at-end = Dodajte korak na konec seznama.

## Language

language-unknown = jezika `{ $locale }` ni; na voljo so { $codes }, datoteka za drugega pa sodi v mapo { $folder }
language-too-deep = { $file }, vrstica { $line }: tu je odprtih preveč oklepajev
language-syntax = { $file }, vrstica { $line }: to ni v skladnji Fluent: { $cause }
language-no-messages = { $file }: nima nobenega Sylvinega sporočila; začnite z izpisom ukaza `sylva list --messages`
language-unknown-variable = { $file }, vrstica { $line }: sporočilo `{ $id }` nima spremenljivke `${ $variable }`; ohranite imena iz angleškega

## Layers

layers-vigour-of = Živost: { $name }
layers-sites-suitability-for-this = Ugodnost rastišča za to vrsto na posameznem mestu.
layers-share-of-full-light = Delež polne svetlobe, ki doseže tla pod drevesi.
layers-catchment-ha = Prispevna površina (ha)
layers-light-on-floor = Svetloba pri tleh (%)
layers-writing-layers = Zapisovanje slojev

## Legend

legend-legend = Legenda: { $title }

## Lesson

lesson-show-or-hide-this = Pokažite ali skrijte ta del.

## Levels

levels-add-level = Dodaj raven
levels-put-finer-branches-on = Zadnji ravni dodajte tanjše veje.
levels-remove-last-level = Odstrani zadnjo raven
levels-remove-finest-branches = Odstranite najtanjše veje.
levels-trunk-only = Samo deblo
levels-show-stems-up-to = Pokažite veje do te ravni, brez listov.
levels-show-up-to = Pokaži do
levels-design-one-level-at = Oblikujte raven za ravnjo. Vrsta sama ohrani vse.
levels-all = Vse
levels-whole-tree = Celo drevo.

## Library

library-name-is-not-valid = { $file }: ime ni veljaven Unicode; preimenujte datoteko
library-only-elevation-files-can = { $file }: združiti je mogoče le datoteke z višinami; navedite jo samo
library-and-more = { $name } in še { $count }
library-is-neither-that-sylva = `{ $name }` ni niti { $kind }, ki bi bila Sylvi znana, niti datoteka; najbližje ime je `{ $nearest }`, vsa pa pokaže `sylva list`

## Light

light-show-year = Pokaži leto
light-step-through-trees-growth = Pregledujte rast drevesa po letih, skupaj z vejami, ki jih pozneje odvrže.
light-earlier = Prej
light-year-back = Leto nazaj.
light-later = Pozneje
light-year-on = Leto naprej.
light-from-above-drag-sun = Tloris. Povlecite ovire in sonce, ki je proti sredini višje.
light-add-wall = Dodaj zid
light-box-that-shades-tree = Kvader, ki drevo zasenči in ustavi njegove veje.
light-add-neighbour = Dodaj soseda
light-crown-of-another-tree = Krošnja drugega drevesa.
light-remove-selected-obstacle = Odstranite izbrano oviro.
light-selected-obstacle = Izbrana ovira
light-n = S
light-obstacle = Ovira { $number }
light-sun = Sonce

## Marking

marking-to-fell = Za posek
marking-click-marks-tree-in-red = Klik označi drevo rdeče: posekano bo.
marking-future-tree = Izbranec
marking-click-marks-tree-in = Klik označi drevo modro: ostalo bo in dobilo prostor.
marking-click-tree-to-mark = Klik drevo označi, ponovni klik pa oznako odstrani.
marking-click-trees-in-view = Drevesa označite s klikom v pogledu. Mednje stopite z gumbom Hoja in tipkami W A S D.
marking-marked-to-fell-to =
    Označeno: { $felled } za posek, { $kept } { $kept ->
         [one] izbranec
         [two] izbranca
         [few] izbranci
        *[other] izbrancev
    }
marking-future-b-has-no = Prihodnost B pred letom { $first_year } nima lastnih dogodkov.
marking-fell-them = Posekaj
marking-harvest-trees-that-are = V tem letu posekajte drevesa, ki so označena rdeče.
marking-thin-round-future-trees = Sprosti izbrance
marking-harvest-neighbours-that-crowd = V tem letu posekajte konkurente dreves, ki so označena modro.
marking-watch-years =
    Opazuj { $years } { $years ->
         [one] leto
         [two] leti
         [few] leta
        *[other] let
    }
marking-play-on-from-this = Predvajajte od tega leta naprej in nato ustavite.
marking-clear-marks = Počisti oznake
marking-take-all-marks-off = Odstranite vse oznake.
marking-felling-is-listed-under = Posek je naveden med Dogodki, Ctrl+Z pa ga razveljavi.
marking-takes = posek
marking-leaves = ostane
marking-outside-plot-and-so = Zunaj ploskve in zato ne v tej tabeli: { $outside }.
marking-that-is-m-of-timber = To je { $volume } m³ lesa s ploskve, velike { $hectares } ha.
marking-that-is-m-of = To je { $volume } m³ lesa z območja rasti, velikega { $hectares } ha.

## Measure

measure-charts-are-of-m = Grafikoni veljajo za { $width } × { $height } m oziroma { $hectares } ha.
measure-with-no-plot-charts = Brez ploskve grafikoni veljajo za vse območje rasti.
measure-draw-plot = Nariši ploskev
measure-drag-out-rectangle-on = Povlecite pravokotnik po terenu.
measure-remove-plot = Odstrani ploskev
measure-measure-all-of-growth = Spet merite vse območje rasti.
measure-show-its-table = Pokaži tabelo
measure-its-crowns = Krošnje
measure-its-light = Svetloba
measure-transect = Transekt
measure-it-runs-for-m = Od količka poteka { $to } m daleč.
measure-strip-whose-trees-are = Pas, katerega drevesa so izrisana s strani.
measure-draw-transect = Nariši transekt
measure-drag-line-on-land = Povlecite črto po terenu.
measure-remove-transect = Odstrani transekt
measure-take-it-off-land = Odstranite ga s terena.
measure-width-m = Širina, m
measure-trees-whose-stems-stand = Izrisana so drevesa, katerih debla stojijo v tem pasu.
measure-show-its-profile = Pokaži profil
measure-one-tree = Posamezno drevo
measure-click-tree-in-view = Kliknite drevo v pogledu, da vidite njegove branike in višino skozi življenje.
measure-yield-table = Donosna tablica
measure-lay-table-of-your = Svojo tablico položite čez grafikone zgornje višine, temeljnice, lesne zaloge, števila dreves in dg.
measure-csv-or-workbook-with = CSV ali delovni zvezek s stolpcem starosti. Lahko ga tudi spustite na okno.
measure-open-yield-table = Odpri donosno tablico …
measure-remove-it = Odstrani jo
measure-take-its-curves-off = Odstranite njene krivulje z grafikonov.

## Menu

menu-file = Datoteka
menu-design-species = Oblikujte vrsto.
menu-grow-forest-on-terrain = Vzgojite gozd na terenu.
menu-undo = Razveljavi
menu-undo-last-change-ctrl = Razveljavite zadnjo spremembo (Ctrl+Z).
menu-redo = Uveljavi
menu-redo-change-that-was = Znova uveljavite razveljavljeno spremembo (Ctrl+Shift+Z).
menu-help = Pomoč
menu-mouse-actions-shortcuts-and = Dejanja z miško, bližnjice in mesto dnevnika (F1).
menu-export = Izvozi …
menu-write-3d-model-picture = Zapišite 3D-model, sliko, zaporedje slik, iz gozda pa tudi karte (Ctrl+E).
menu-save-this-view-as = Shranite ta pogled kot sliko v polni kakovosti (F12).
menu-new-species = Nova vrsta
menu-start-from-plain-tree = Začnite s preprostim drevesom.
menu-duplicate-species = Podvoji vrsto
menu-continue-with-copy-under = Nadaljujte s kopijo pod novim imenom.
menu-open = Odpri …
menu-open-species-scenario-saved = Odprite vrsto, scenarij, shranjeno simulacijo ali datoteko z višinami.
menu-open-recent = Odpri nedavno
menu-nothing-yet = Še ničesar ni
menu-save-species = Shrani vrsto
menu-save-species-as = Shrani vrsto kot …
menu-save-run = Shrani simulacijo
menu-save-scenario = Shrani scenarij
menu-save-scenario-as = Shrani scenarij kot …
menu-write-it-to-its = Zapišite v dosedanjo datoteko.
menu-write-it-to-another = Zapišite v drugo datoteko.
menu-save-run-as = Shrani simulacijo kot …
menu-write-forest-of-this = Zapišite gozd tega leta s scenarijem, terenom in vrstami v eno datoteko.
menu-quit = Končaj
menu-close-sylva = Zaprite Sylvo.
menu-open-species-scenario-run = Odpri vrsto, scenarij, simulacijo ali teren

## Minimap

minimap-minimap = Pregledna karta
minimap-north-is-up-click = Sever je zgoraj. Kliknite ali povlecite, da premaknete kamero.

## Model choice

model-choice-calibrated = Umerjeni
model-choice-trees-in-real-units = Drevesa v pravih enotah in pravem podnebju; rast je prilagojena donosnim tablicam.
model-choice-classic-illustrative = Klasični (ponazoritev)
model-choice-simple-model-whose-rules = Preprost model, katerega pravila lahko urejate. Njegove višine in števila niso taka kot v pravem gozdu.
model-choice-switching-keeps-land-events = Ob preklopu teren, dogodki in naključno seme ostanejo.

## Notes

notes-station-altitude = Višina postaje
notes-soil-water = Voda v tleh

## Observed run

observed-run-replaying-years = Ponavljanje let

## Opening

opening-only-tiles-of-terrain = { $file }: skupaj je mogoče odpreti le liste istega terena; druge datoteke spustite eno po eno
opening-opening = Odpiranje: { $file } …

## Organs

organs-this-species-bears-no = Ta vrsta nima cvetov, plodov ali storžev. Dodajte organ: praznega ali vgrajenega.
organs-name = Ime
organs-what-organ-and-its = Ime organa in njegovih izvoženih materialov.
organs-what-view-shows = Kaj kaže pogled.
organs-alone = Sam
organs-organ-close-up = Organ od blizu.
organs-on-tree = Na drevesu
organs-tree-with-its-organs = Drevo s svojimi organi.
organs-from-bud-to-fall = Od brsta do odpada. Premika tudi čas v letu.
organs-life = Razvoj
organs-where-and-when = Kje in kdaj
organs-edit-this-organ = Uredite ta organ.
organs-add-organ = Dodaj organ
organs-add-empty-organ-or = Dodajte prazen organ ali kopijo vgrajenega.
organs-remove-organ = Odstrani organ
organs-remove-chosen-organ = Odstranite izbrani organ.
organs-empty = Prazen
organs-organ-with-no-components = Organ, ki še nima komponent.
organs-add-copy-of-this = Dodajte kopijo tega organa.

## Panes

panes-future = Prihodnost { $future }

## Panics

panics-stopped-on-internal-error = opravilo ({ $task }) se je ustavilo zaradi notranje napake ({ $detail }); prosimo, prijavite jo z dnevnikom, ki ga pokaže Pomoč

## Photograph

photograph-its-height = Njena višina
photograph-height-that-whole-photograph = Višina, ki jo obsega cela fotografija, v metrih.
photograph-foot-across = Vznožje prečno
photograph-where-trunk-stands-in-it = Kje na njej stoji deblo, od levega roba.
photograph-foot-up = Vznožje navpično
photograph-where-trunk-stands-in = Kje na njej stoji deblo, od spodnjega roba.

## Picker

picker-choose-in-dialog-that = Izberite v pogovornem oknu, ki se je odprlo.
picker-already-holds-files-any = V mapi { $file } so že datoteke. Istoimenske bodo zamenjane.
picker-already-exists = { $file } že obstaja.
picker-save = Shrani
picker-open = Odpri
picker-use-this-path-enter = Uporabite to pot (Enter).
picker-replace = Zamenjaj
picker-overwrite-what-is-there = Prepišite, kar je tam.
picker-path = Pot

## Preset menus

preset-menus-lessons = Vaje …
preset-menus-calibrated-model-start-here = Umerjeni model: začnite tu
preset-menus-classic-model-illustrative = Klasični model: za ponazoritev
preset-menus-scenarios-that-pose-question = Scenariji, ki zastavijo vprašanje; vsak ima stran z navodili.
preset-menus-landscapes = Pokrajine …
preset-menus-start-from-one-of = Začnite z eno od vgrajenih pokrajin.

## Probe

probe-no-data = ni podatkov
probe-altitude-m-slope-catchment = višina { $ground } m   naklon { $slope }°   prispevna površina { $catchment } ha
probe-moisture-wind-sun = vlažnost { $moisture }   veter { $wind }   sonce { $sun }
probe-factors-altitude = dejavniki: višina { $altitude }   { $others }
probe-factors = dejavniki: { $others }
probe-warmth-degree-days-drought = temperaturna vsota { $degree_days }   suša { $drought }
probe-water-m-deep = voda, globoka { $depth } m
probe-vigour = živost { $vigour }
probe-site-index-m-for = rastiščni indeks { $metres } m ({ $name })

## Recovery

recovery-recover-your-unsaved-work = Želite obnoviti neshranjeno delo?
recovery-sylva-did-not-close = Sylva se ni zaprla na običajen način. Ohranila je te spremembe:
recovery-species = vrsta { $name }
recovery-forests-scenario-in-year = scenarij gozda v letu { $year }
recovery-recover = Obnovi
recovery-continue-where-you-were = Nadaljujte, kjer ste ostali.
recovery-discard = Zavrzi
recovery-delete-these-changes-permanently = Trajno izbrišite te spremembe.
recovery-not-now = Ne zdaj
recovery-ask-again-next-time = Vprašaj znova naslednjič. Spremembe ostanejo v mapi { $file }.

## Render settings

render-settings-clusters = gruče
render-settings-impostors = nadomestne slike
render-settings-mesh-3 = mreža 3
render-settings-mesh-2 = mreža 2
render-settings-mesh-1 = mreža 1
render-settings-full-mesh = polna mreža
render-settings-0-years = 0 let
render-settings-200-or-more = 200 ali več
render-settings-vigour-0-5-or = živost 0,5 ali manj

## Sampling

sampling-picture-is-mean-of = Slika je povprečje toliko prehodov. Več jih da gladkejše robove, sence in svetlobo neba, a traja dlje.
sampling-passes = Prehodi
sampling-blur-what-is-out = Ko slika miruje, zameglite, kar ni v ostrini. Bolj odprta zaslonka zamegli bolj.
sampling-depth-of-field = Globinska ostrina
sampling-mm-aperture = {" "}mm zaslonke
sampling-distance-that-is-sharp = Razdalja, ki je ostra. Privzeto je to razdalja do točke, v katero gleda kamera.
sampling-focus = Ostrina

## Scenario pipeline

scenario-pipeline-species-of-scenario-cannot = ene od vrst v scenariju ni mogoče naložiti
scenario-pipeline-reading-terrain = Branje terena
scenario-pipeline-shaping-land = Oblikovanje terena
scenario-pipeline-working-out-sun-wind = Izračun sonca, vetra in vode
scenario-pipeline-there-is-no-run = simulacije ni
scenario-pipeline-there-is-no-built = vgrajenega terena `{ $name }` ni; pokaže jih `sylva list`
scenario-pipeline-this-terrain-is-read = ta teren je prebran iz datoteke in ni ustvarjen

## Settings

settings-grow = Rasti
settings-play-trees-growth-from = Predvajajte rast drevesa od mladice do polne velikosti (preslednica).
settings-from-0-seed-to = Od 0 (seme) do 1 (odraslo drevo).
settings-time-of-year-1 = Čas v letu: 1 je začetek januarja. Sledijo mu listi, cvetovi in plodovi.
settings-mesh-quality = Kakovost mreže
settings-most-triangles-that-tree = Največje število trikotnikov drevesa, tu in v izvozih.
settings-full = Polna
settings-every-twig-and-leaf = Vse vejice in listi.
settings-budget = Omejena
settings-fewer-twigs-and-fewer = Manj vejic in manj listov, ki so zato večji, v okviru danega števila trikotnikov.
settings-triangles = {" "}trik.
settings-drag-or-click-to = Povlecite ali kliknite za vnos.
settings-time-of-year-evergreens = Letni čas. Vednozelene vrste so v vseh enake.
settings-lit = Polno
settings-in-sun-and-shade = V soncu in senci.
settings-unlit = Ploskovno
settings-textures-alone-with-lighting = Samo teksture, brez osvetlitve.
settings-wireframe = Žično
settings-edges-of-triangles = Robovi trikotnikov.
settings-by-g = Po g
settings-colour-each-branch-by-its = Obarvajte veje po Graveliusovem redu: po številu stranskih vejitev, ki vodijo do njih.
settings-by-w = Po w
settings-colour-each-branch-by = Obarvajte veje po Weibullovem redu: po številu vejitev, ki vodijo do njih.
settings-shading = Senčenje
settings-how-trees-surfaces-are = Kako so izrisane površine drevesa.
settings-each-level-has-quarter = Vsaka raven ima četrtino trikotnikov prejšnje ali pa mejo, ki jo določite pri izvozu.
settings-level-of-detail = Raven podrobnosti
settings-meshes-that-game-shows = Mreže, ki jih igra kaže na vse večji razdalji.
settings-what-is-drawn-and = Kaj je izrisano in kaj se giblje.
settings-show-or-hide-foliage = Pokažite ali skrijte listje (L).
settings-scale = Merilo
settings-ruler-and-figure-1 = Merilna letev in 1,8 m visoka postava.
settings-orbit-tree-slowly-t = Počasi krožite okoli drevesa (T).
settings-animate-wind-w = Animirajte veter (W).
settings-steady-wind = Stalni veter
settings-how-hard-wind-leans = Kako močno veter nagiba veje.
settings-gusts = Sunki
settings-how-hard-it-swings = Kako močno jih niha sem in tja.
settings-menu = Nastavitve
settings-language = Jezik
settings-system-language = Kot v sistemu
settings-slovene-help = Prevod je delo jezikovnega modela; materni govorec ga ni pregledal.
settings-language-help = Nov jezik dodate tako, da njegovo datoteko postavite v mapo { $folder }.
settings-theme = Tema
settings-dark = Temna
settings-light = Svetla
settings-light-help = Temno besedilo na svetli podlagi, ki je na projektorju bolj berljivo.
settings-text-size = Velikost besedila
settings-text-size-help = Velikost besedila in gumbov (Ctrl+plus, Ctrl+minus).

## Shaping

shaping-clump = Šop
shaping-three-trunks-from-one = Tri debla iz enega panja.
shaping-windswept = Zastavasto
shaping-bent-and-stunted-on = Upognjeno in na privetrni strani zakrnelo.
shaping-snag = Sušica
shaping-standing-dead-tree-with = Stoječe odmrlo drevo z odlomljenim vrhom.
shaping-hedge = Živa meja
shaping-clipped-to-box-of = Ostrižena v kvader 3 × 1,2 m, visok 1,8 m. Drugo oblikovanje odstrani.
shaping-untick-it-to-switch-it = { $help } Če kljukico odstranite, se izklopi, vrednosti pa ostanejo.
shaping-as-it-grew = kot je zraslo
shaping-unset = Sprosti
shaping-let-tree-have-size = Naj ima drevo velikost, do katere zraste samo.
shaping-cut-at = odrezana pri { $percent } %
shaping-bent = upognjena za { $angle }°
shaping-length = dolžina × { $length }
shaping-thickness = debelina × { $thickness }
shaping-trunk = Deblo
shaping-limb = Veja { $path }
shaping-limbs = Veje
shaping-untick-it-to-switch = Če kljukico odstranite, spremembo izklopite.
shaping-remove-this-edit = Odstranite to spremembo.
shaping-its-limb-is-gone = Veje ni več.
shaping-this-tree-has-no = To drevo take veje zdaj nima. Sprememba bo spet veljala, če se veja vrne.
shaping-clear = Počisti
shaping-take-all-shaping-off = Odstranite vse oblikovanje.
shaping-crown-envelope = Ovojnica krošnje
shaping-posture = Drža
shaping-stool = Panj
shaping-damage = Poškodbe
shaping-fit-graphs = Prilagodi grafe
shaping-search-for-graphs-with = Poiščite grafe, s katerimi žilno drevo samo zraste v ovojnico. Najprej jo narišite ali izberite obliko.
shaping-to-envelope = Ovojnici
shaping-same-for-image-of = Enako za sliko drevesa: temno na svetlem ali neprosojno na prosojnem, z vznožjem spodaj.
shaping-to-silhouette = Silhueti …
shaping-remove-photograph = Odstrani fotografijo
shaping-show-lawn-again = Spet pokažite trato.
shaping-trace-photograph = Obriši fotografijo …
shaping-stand-photograph-behind-tree = Postavite fotografijo za drevo in narišite njen obris.
shaping-only-strand-tree-has = Samo žilno drevo ima grafe, ki jih je mogoče prilagoditi.

## Sheets

sheets-more = Več
sheets-show-eight-others = Pokažite osem drugih.
sheets-click-trees-that-you = Kliknite drevesa, ki jih želite v naboru. Z dvoklikom drevo odprete.
sheets-seed = Seme { $seed }
sheets-export =
    Izvozi { $count } { $count ->
         [one] drevo
         [two] drevesi
         [few] drevesa
        *[other] dreves
    } …
sheets-write-chosen-trees-into = Zapišite izbrana drevesa v en model.
sheets-choose-all = Izberi vse
sheets-add-these-eight-to = Dodajte teh osem v nabor.
sheets-choose-none = Nobenega
sheets-empty-set = Izpraznite nabor.
sheets-mutations = Mutacije
sheets-click-one-to-make = Kliknite eno, da postane vrsta. Nato se pokažejo njene mutacije.
sheets-mutation = Mutacija { $number }
sheets-take-last-mutation-back = Razveljavite zadnjo mutacijo.
sheets-strength = Jakost
sheets-how-far-mutations-differ = Kako močno se mutacije razlikujejo od vrste.

## Size tools

size-tools-handle = Ročica: { $name }
size-tools-width = Širina
size-tools-crown-base = Začetek krošnje

## Stem

stem-stems-from = Drevesa iz datoteke { $file }
stem-reading = Branje …
stem-add = Dodaj: { $names }
stem-add-tables-species-to = Dodajte vrste iz tabele v scenarij.
stem-add-stems = Dodaj drevesa
stem-make-table-event-of = Tabela postane dogodek tekočega leta.
stem-go-back-without-stems = Vrnite se brez dreves.
stem-not-used = ni uporabljen

## Stem map

stem-map-map-of-stems =
    Karta: { $count } { $count ->
         [one] drevo
         [two] drevesi
         [few] drevesa
        *[other] dreves
    }
stem-map-m-with-north-up = { $width } × { $height } m, sever je zgoraj.
stem-map-rings-are-dead-stems = Krožci so odmrla drevesa.

## Stem settings

stem-settings-what-tables-coordinates-mean = Kaj pomenijo koordinate v tabeli.
stem-settings-which-of-tables-censuses = Kateri od popisov v tabeli se uporabi.
stem-settings-which-of-tables-plots = Katera od ploskev v tabeli se uporabi.
stem-settings-units-of-columns-that = Enote uporabljenih stolpcev.
stem-settings-which-column-holds-what = Kaj je v katerem stolpcu.
stem-settings-species-that-each-code = Vrste, ki jih pomenijo šifre.
stem-settings-automatic = (samodejno)
stem-settings-none = (brez)
stem-settings-heading-of-column-that = Glava stolpca s tem podatkom.
stem-settings-more-columns = Več stolpcev
stem-settings-distance-and-azimuth-girth = Razdalja in azimut, obseg, število dreves na hektar in drugo.
stem-settings-unit-of-x-and = Enota x in y
stem-settings-unit-of = Enota: { $key }
stem-settings-in-place-of-what = Namesto enote, ki jo navaja glava ali nakazujejo velikosti.
stem-settings-left-out = (izpuščeno)
stem-settings-no-code = brez šifre
stem-settings-species-that-this-code = Vrsta, ki jo ta šifra pomeni.

## Study

study-run-of = Simulacija { $number } od { $total }
study-many-runs = Več simulacij
study-run-scenario-with-other = Zaženite scenarij z drugimi semeni ali drugimi vrednostmi parametra. Grafikoni pokažejo povprečje in razpon.
study-seeds = Semena
study-how-many-runs-there = Število simulacij za vsako vrednost in prihodnost.
study-up-to-year = Do leta
study-how-far-each-run = Kako daleč teče vsaka simulacija.
study-of-runs =
    { $done } od { $total } { $total ->
         [one] simulacije
         [two] simulacij
         [few] simulacij
        *[other] simulacij
    }
study-keep-runs-that-are = Obdržite končane simulacije in ne začenjajte novih.
study-run-them = Zaženi
study-window-stays-usable-while = Medtem ko tečejo, lahko okno uporabljate.
study-show-as-bands = Pokaži kot pasove
study-in-charts-over-years = Na grafikonih skozi leta. Ko se scenarij spremeni, se simulacije zavržejo.
study-nothing = Nič
study-only-seed-differs = Razlikuje se samo seme.
study-vary = Spreminjaj
study-parameter-that-is-swept = Parameter, ki se spreminja.
study-from = Od
study-to = Do
study-values = Vrednosti
study-how-many-evenly-spaced = Koliko enakomerno razporejenih vrednosti se preizkusi.
study-that-is-runs-and =
    to { $runs ->
         [one] je
         [two] sta
         [few] so
        *[other] je
    } { $runs } { $runs ->
         [one] simulacija
         [two] simulaciji
         [few] simulacije
        *[other] simulacij
    }, na grafikonu pa jih je lahko največ { $max_runs }

## Sweep

sweep-in = { $label } ({ $unit })
sweep-is-count-and-cannot = `{ $parameter }` je število kosov in ne more biti { $value }
sweep-this-scenario-has-no = ta scenarij nima parametra `{ $parameter }`, ki bi ga lahko spreminjali; ima pa: { $names }

## Tabs

tabs-land = Teren
tabs-growth-area-terrain-and = Območje rasti, teren ter njegovo sonce, veter in voda.
tabs-weather-and-its-diagram = Vreme in klimadiagram, tla, pomlajevanje in objedanje.
tabs-which-species-grow-how = Katere vrste rastejo, kako rastejo, in naključno seme.
tabs-view = Pogled
tabs-what-is-drawn-and = Kaj je izrisano in od kod.
tabs-measure = Meritve
tabs-plot-transect-and-yield = Ploskev, transekt in donosna tablica za primerjavo.
tabs-thinning-felling-planting-fire = Redčenje, sečnja, sadnja, požari, viharji in spremembe podnebja.
tabs-mark = Odkazilo
tabs-mark-trees-with-click = S klikom odkažite drevesa, poglejte, kaj posekate in kaj ostane, in jih posekajte.
tabs-compare = Primerjava
tabs-two-futures-side-by = Dve prihodnosti druga ob drugi in več simulacij kot pasovi.

## Theme

theme-export-to = Izvozi v …
theme-choose-where-it-goes = Izberite, kam se zapiše.

## Timeline

timeline-in-year-in-future = { $name } v letu { $year }, v prihodnosti { $future }
timeline-in-year = { $name } v letu { $year }
timeline-branch = Razvejitev
timeline-type-any-year-to = Vnesite leto, v katero želite.
timeline-years-s = {" "}let/s
timeline-how-fast-years-pass = Kako hitro med predvajanjem tečejo leta, če računalnik to zmore. Povlecite ali vnesite.
timeline-speed = Hitrost
timeline-start = Začetek
timeline-go-back-to-year = Nazaj v leto 0 (Home).
timeline-go-back-by-one = Eno leto nazaj (B).
timeline-play = Predvajaj
timeline-play-or-pause-simulation = Predvajajte ali ustavite simulacijo (preslednica).
timeline-step = Korak
timeline-go-forward-by-one = Eno leto naprej (N).
timeline-timeline = Časovnica
timeline-go-to-year = Pojdi v leto { $year }{ $events }

## Tools

tools-drag-to-go-round = Z vlečenjem krožite okoli drevesa, s klikom veje pa vidite njena reda (Esc).
tools-drag-handles-to-set = Z ročicami nastavite višino, širino in začetek krošnje.
tools-draw = Riši
tools-draw-one-side-of = Narišite eno stran obrisa krošnje, od vrha do dna.
tools-cut = Odreži
tools-click-limb-to-cut = Kliknite vejo, da jo tam odrežete. L skrije liste.
tools-bend = Upogni
tools-drag-limb-to-bend = Povlecite vejo, da jo upognete. L skrije liste.
tools-lengthen = Podaljšaj
tools-drag-limb-away-from = Povlecite vejo stran od njenega začetka ali proti njemu. L skrije liste.
tools-thicken = Odebeli
tools-drag-limb-to-right = Povlecite vejo v desno, da jo odebelite, ali v levo, da jo stanjšate. L skrije liste.

## Topic

topic-over-years = Skozi leta
topic-in-this-year = V tem letu
topic-drawings = Risbe
topic-picked-tree = Izbrano drevo
topic-stand-table = Sestojna tabela
topic-harvest = Posek
topic-count = Število
topic-recruitment = Pomlajevanje
topic-diameters = Premeri
topic-ages = Starosti
topic-heights = Višine
topic-profile = Profil
topic-crown-map = Karta krošenj
topic-light-map = Karta svetlobe
topic-growth-rings = Branike
topic-ring-widths = Širine branik
topic-tree-height = Višina drevesa
topic-each-species-figures-in = Podatki za vsako vrsto v tem letu, na ploskvi ali na vsem območju rasti.
topic-share-of-ground-under = Delež tal pod krošnjami posamezne vrste.
topic-cross-section-at-breast = Presek debel s premerom vsaj 7 cm v prsni višini na hektar.
topic-mean-height-of-100 = Povprečna višina 100 najdebelejših dreves na hektar.
topic-living-wood-of-7 = Živi les debeline vsaj 7 cm na hektar.
topic-carbon-in-living-stems = Ogljik v živih deblih in vejah na hektar.
topic-trees-of-7-cm = Drevesa s premerom vsaj 7 cm na hektar.
topic-quadratic-mean-diameter-that = Srednji temeljnični premer: premer drevesa s povprečno temeljnico.
topic-snags-and-logs-that = Sušice in ležeča debla, ki še niso strohnela, na hektar.
topic-volume-that-grows-in = Prostornina lesa, ki vsako leto priraste na hektar.
topic-all-wood-that-has = Ves les, ki je zrasel, in kje je zdaj: stoječ, posekan, odmrl ali razkrojen.
topic-volume-that-has-been = Les, posekan do tega leta, po debelinskih razredih.
topic-number-of-plants = Število rastlin.
topic-seedlings-that-establish-in = Mladice, ki se uveljavijo v posameznem letu.
topic-plants-that-die-in = Rastline, ki odmrejo v posameznem letu, po vzrokih.
topic-stems-of-7-cm = Drevesa s premerom vsaj 7 cm po debelinskih razredih v enem letu.
topic-plants-in-each-class-of = Rastline po starostnih razredih v enem letu.
topic-plants-in-each-class = Rastline po višinskih razredih v enem letu.
topic-stems-against-their-mean = Število dreves glede na srednji premer, ob Reinekejevi premici, ki ji sledi gost sestoj.
topic-mean-mass-against-density = Povprečna masa glede na gostoto, ob premici −3/2, ki ji sledi gost sestoj.
topic-shannons-index-0-for = Shannonov indeks: 0 za eno vrsto in ln n za n enako pogostih.
topic-hopkinss-index-1-for = Hopkinsov indeks: 1 za naključno razmestitev, več za gručasto in manj za enakomerno.
topic-walter-and-lieths-diagram = Walter-Liethov klimadiagram za povprečno nadmorsko višino območja rasti. Vlažni meseci so šrafirani, sušni pikčasti, padavine nad 100 mm pa polno obarvane.
topic-trees-along-transect-from = Drevesa vzdolž transekta s strani in svetloba pri tleh.
topic-crowns-from-above-on = Krošnje od zgoraj, na ploskvi ali na hektarju v sredini.
topic-light-on-floor-on = Svetloba pri tleh, na ploskvi ali na hektarju v sredini.
topic-cross-section-of-picked = Prerez izbranega drevesa v prsni višini.
topic-width-of-each-of = Širina vsake branike izbranega drevesa.
topic-picked-trees-height-and = Višina in začetek krošnje izbranega drevesa skozi njegovo življenje.

## Tree

tree-export-tree = Izvoz drevesa
tree-editor = { $model }
tree-shaping = Oblikovanje
tree-size-outline-lean-trunks = Velikost, obris, nagib, debla, poškodbe in posamezne veje, za vsak model.
tree-organs = Organi
tree-flowers-fruit-and-cones = Cvetovi, plodovi in storži, za vsak model.
tree-fold-left-panel-away = Zložite ali odprite levo ploščo.
tree-fold-right-panel-away = Zložite ali odprite desno ploščo.
tree-this-model-has-no = Ta model nima urejevalnika. Njegovi parametri so na levi.

## Tree export

tree-export-has-single-leaves-and = { $name } ima { $count } posameznih listov in vejic, meja pa je { $limit }
tree-export-one-file-in-metres = Ena datoteka v metrih z osjo Y navzgor, s teksturami in utežmi vetra, za Blender in igralne pogone.
tree-export-obj-with-its-mtl = Datoteka OBJ z datoteko MTL in teksturami ob njej.
tree-export-scene-that-renders-as = Prizor, pripravljen za upodabljanje, s teksturami ob njem.
tree-export-this-view-lossless-optionally = Ta pogled brez izgub, po želji s prosojnim ozadjem.
tree-export-this-view-as-small = Ta pogled kot majhna datoteka.
tree-export-this-view-uncompressed = Ta pogled, nestisnjen.
tree-export-png-sequence = Zaporedje PNG
tree-export-growth = Rast
tree-export-tree-grows-from-seedling = Drevo raste od mladice do sedanje starosti.
tree-export-camera-orbits-tree-once = Kamera enkrat obkroži drevo.
tree-export-seasons = Letni časi
tree-export-tree-goes-through-one = Drevo gre skozi eno leto, od januarja naprej.
tree-export-wind-loop = Zanka vetra
tree-export-eight-seconds-of-wind = Osem sekund vetra, ki se ponavlja brez preskoka.
tree-export-export = Izvoz: { $name }
tree-export-pick-one-format-from = Izberite eno obliko iz katere koli od treh vrstic.
tree-export-seed-age = Seme { $seeds }; starost { $age }; { $time }.
tree-export-how-many-individuals-go = Koliko primerkov gre v en model, vsak s svojimi ravnmi. Teksture si delijo. Izberete jih z gumbom Primerki.
tree-export-variants = Različice
tree-export-more-than-one-gives = Več kot ena da mreže z imeni _LOD0, _LOD1 …
tree-export-most-triangles-of-each = Največje število trikotnikov vsake ravni za prvo. Povlecite ali kliknite za vnos; 0 pomeni četrtino prejšnje ravni.
tree-export-their-budgets = Njihove meje
tree-export-auto = Samod.
tree-export-billboard = Pano
tree-export-add-last-level-of = Dodajte zadnjo raven z desetimi trikotniki ter vnaprej izrisano barvo in normalami.
tree-export-join-limbs-into-one = Združite veje v eno zaprto površino, za kiparjenje ali deljenje.
tree-export-weld = Zvari
tree-export-at-full-mesh-quality = Pri polni kakovosti mreže dobi vsak list svojo ploskvico, za bližnje posnetke: približno milijon trikotnikov.
tree-export-single-leaves = Posamezni listi
tree-export-width-of-leaf-texture = Širina teksture listov v slikovnih točkah. Lubje in pano sta pol ožja.
tree-export-texture-size = Velikost teksture
tree-export-whole-tree = Celo drevo
tree-export-frame-whole-tree-from = Zajemite celo drevo s strani, ki jo vidite.
tree-export-current-view = Trenutni pogled
tree-export-keep-camera-where-it = Kamera ostane, kjer je.
tree-export-framing = Izrez
tree-export-what-picture-shows = Kaj je na sliki.
tree-export-transparent = Prosojno
tree-export-leave-out-ground-and = Izpustite tla in nebo.
tree-export-how-many-numbered-pictures = Koliko oštevilčenih slik se zapiše.

## Tree file

tree-file-save-species = Shrani vrsto
tree-file-choose-image = Izberite sliko
tree-file-use-as = Uporabi { $file } kot …
tree-file-to-open-height-map = Višinsko karto odprete tako, da jo spustite na delovni prostor Gozd.
tree-file-use-it-as-leaf = Uporabite jo kot teksturo listov.
tree-file-bark = Lubje
tree-file-use-it-as-bark = Uporabite jo kot teksturo lubja.
tree-file-silhouette = Silhueta
tree-file-fit-graphs-to-it = Prilagodite ji grafe, da drevo zraste v njeno obliko.
tree-file-photograph = Fotografija
tree-file-stand-it-behind-tree = Postavite jo za drevo, da jo obrišete.
tree-file-do-not-use-it = Ne uporabite je.
tree-file-copy = { $name } (kopija)

## Tree fit

tree-fit-only-strand-tree-has = samo žilno drevo ima grafe za prilagajanje, model vrste { $name } pa je { $model }; začnite z vrsto, kot sta hrast ali smreka
tree-fit-fitting = Prilagajanje

## Tree species

tree-species-how-branches-are-made = Kako nastanejo veje. Drug model začne s svojimi privzetimi vrednostmi, ta pa se ohrani, dokler ga spet ne izberete.
tree-species-gallery = Galerija …
tree-species-pick-species-to-start = Izberite vrsto, s katero začnete (G).
tree-species-species-name-in-forest = Ime vrste. V gozdu nadomesti istoimensko vrsto.
tree-species-random-seed = Naključno seme
tree-species-picks-one-tree-of = Izbere eno drevo te vrste.
tree-species-next = Naslednje
tree-species-show-another-tree-of = Pokažite drugo drevo iste vrste (N).
tree-species-individuals = Primerki …
tree-species-several-trees-of-this = Več dreves te vrste drugo ob drugem, da izberete eno ali izvozite nabor.
tree-species-mutations = Mutacije …
tree-species-random-changes-to-this = Naključne spremembe te vrste, med katerimi izbirate.
tree-species-description = Opis
tree-species-line-about-species-shown = Vrstica o vrsti, ki se pokaže v galeriji.
tree-species-branches = Veje
tree-species-foliage = Listje
tree-species-foliage-help = Število, velikost, oblika in barve listov.
tree-species-bark = Deblo in lubje
tree-species-bark-help = Vzorec in barve lubja ter oblika debla.

## Tree view

tree-view-tree-view = Pogled na drevo
tree-view-frame-whole-tree-again = Znova zajemite celo drevo (F).
tree-view-growing-tree = Drevo raste …
tree-view-triangles =
    { $count } { $count ->
         [one] trikotnik
         [two] trikotnika
         [few] trikotniki
        *[other] trikotnikov
    }
tree-view-cm-high-cm-wide = višina { $high } cm, širina { $wide } cm
tree-view-m-high-m-wide = višina { $high } m, širina { $wide } m
tree-view-branches-go-m-below-ground = Pri tej starosti veje segajo { $depth } m pod tla.
tree-view-branches-go-m-below = Veje segajo { $depth } m pod tla: glejte »Pri tleh«.
tree-view-order-g = Red g
tree-view-order-w = Red w

## Window

window-run-sylva-on-desktop = zaženite Sylvo na namizju ali rišite brez njega: `sylva tree beech -o beech.png`, `sylva render -o forest.png`
window-there-is-no-display = ni zaslona, na katerem bi se okno odprlo; { $advice }
window-window-cannot-be-opened = okna ni mogoče odpreti ({ $error }); { $advice }
window-graphics-adapter-cannot-draw = grafična kartica ne more izrisati okna, vzrok je v dnevniku; { $advice }

## Window device

window-device-is-it-may-be = { $variable } je `{ $file }`; lahko je `shared` ali `copied`

## Worker

worker-measuring-past-years = Merjenje preteklih let

## Parameters: labels, help texts, units and choices

text-response-curve-suitability-of-one = Odzivna krivulja: ugodnost dejavnika rastišča je blizu optimuma 1, dlje od njega pa pada.
text-optimum = Optimum
text-value-that-suits-species-best = Vrednost, ki vrsti najbolj ustreza.
text-tolerance = Dopustni odmik
text-how-far-from-optimum-it = Kako daleč od optimuma še povsem dobro uspeva.
text-harm = Škodljivost
text-how-fast-suitability-falls-beyond = Kako hitro ugodnost pada onkraj tega.
text-how-species-lives-in-forest = Kako vrsta živi v gozdu.
text-chart-colour = Barva grafikona
text-colour-that-stands-for-species = Barva, ki vrsto predstavlja na grafikonih in kartah.
text-height = Višina
text-height-of-full-grown-plant = Višina odrasle rastline. V gozdu se oblika drevesa poveča ali pomanjša nanjo.
text-crown-radius = Polmer krošnje
text-radius-of-circle-with-which = Polmer ekološkega kroga, s katerim tekmuje odrasla rastlina (R).
text-maturity = Leto zrelosti
text-age-at-which-it-starts = Starost, pri kateri začne semeniti.
text-years = let
text-old-age = Ostarelost
text-age-at-which-it-stops = Starost, pri kateri preneha rasti in lahko odmre od starosti.
text-life-span = Življenjska doba
text-greatest-age-that-it-reaches = Največja starost, ki jo doseže. Dolgožive vrste so močnejše tekmice.
text-size-at-maturity = Velikost ob zrelosti
text-share-of-its-full-size = Delež polne velikosti, ki ga ima ob zrelosti na idealnem rastišču.
text-fecundity = Razplod
text-seedlings-year-from-parent-of = Število mladic na leto od starševske rastline s polno močjo.
text-seed-rain = Semenski dež
text-seedlings-year-on-each-hectare = Število mladic na leto na hektar, ki pridejo od zunaj območja rasti.
text-near-parent = Blizu starša
text-seed-dispersal-probability-that-seed = Razširjanje semen: verjetnost, da seme pade blizu starševske rastline in ne kamor koli.
text-dispersal = Razširjanje
text-how-far-such-seeds-typically = Kako daleč taka semena običajno padejo (standardni odklon).
text-shade-mortality = Odmiranje v senci
text-probability-of-dying-in-year = Verjetnost, da odmre v letu, ki ga preživi pod močnejšo sosedo.
text-shade-cast = Senčenje sosed
text-with-graded-shade-how-deep = Pri stopnjevani senci: kako globoko senco meče na rastline, ki jih dominira.
text-shade-tolerance = Sencozdržnost
text-with-graded-shade-share-of = Pri stopnjevani senci: delež sence sosede, ki ji ne škoduje.
text-slope-harm = Škodljivost naklona
text-how-much-steep-ground-harms = Koliko ji škoduje strmina.
text-altitude = Nadm. višina
text-its-response-to-altitude-from = Odziv na nadmorsko višino, od 0 v nižini do 1 v višavju.
text-moisture = Vlažnost
text-its-response-to-soil-moisture = Odziv na vlažnost tal.
text-sun = Osončenost
text-its-response-to-sunlight = Odziv na osončenost.
text-wind = Veter
text-its-response-to-wind = Odziv na vetrovnost.
text-age = Starost
text-it-reached-end-of-its = Dosegla je konec življenjske dobe.
text-shade = Senca
text-stronger-neighbour-shaded-it-out = Zasenčila jo je močnejša soseda.
text-it-stood-too-high-or = Rasla je previsoko ali prenizko.
text-slope = Naklon
text-ground-was-too-steep = Teren je bil prestrm.
text-soil-was-too-wet-or = Tla so bila premokra ali presuha.
text-it-had-too-much-or = Imela je preveč ali premalo sonca.
text-it-had-too-much-or-too = Imela je preveč ali premalo vetra.
text-felling = Posek
text-it-was-felled = Bila je posekana.
text-fire = Ogenj
text-it-burnt = Zgorela je.
text-windthrow = Vetrolom
text-storm-threw-it = Podrl jo je vihar.
text-beetles = Podlubniki
text-bark-beetles-killed-it = Uničili so jo podlubniki.
text-fells-plants-whatever-their-species = Poseka rastline ne glede na vrsto.
text-taller-than = Višje od
text-plants-that-are-lower-than = Nižje rastline ostanejo.
text-share-felled = Delež poseka
text-share-of-others-that-is = Delež preostalih, ki se poseka. Pod 1 je to redčenje ali pa ostanejo semenjaki.
text-fire-which-is-likeliest-to = Ogenj, ki najverjetneje uniči nizke rastline.
text-severity = Silovitost
text-chance-that-it-kills-seedling = Verjetnost, da uniči mladico.
text-flame-height = Višina plamenov
text-plant-of-this-height-has = Za tako visoko rastlino je verjetnost pol manjša, za višje še manjša.
text-storm-which-is-likeliest-to = Vihar, ki najverjetneje podre visoke rastline na izpostavljenih legah.
text-strength = Jakost
text-chance-that-it-throws-tree = Verjetnost, da podre 20 m visoko drevo brez zavetja. Verjetnost raste s kvadratom višine rastline in z vetrovnostjo njenega mesta.
text-lasting-change-of-climate-over = Trajna sprememba podnebja na vsem terenu.
text-warmer = Topleje
text-each-degree-makes-every-place = Vsaka stopinja naredi vsako mesto podobno 154 m nižjemu. Pod nič je hladneje.
text-drier = Bolj suho
text-share-of-its-moisture-that = Delež vlage, ki ga tla izgubijo. Pod nič je bolj mokro.
text-over-years = Trajanje
text-years-over-which-change-comes = Število let, v katerih sprememba nastopi.
text-plants-of-one-species-and = Rastline ene vrste in starosti.
text-species = Vrste
text-name-of-one-of-scenarios = Ime ene od vrst v scenariju.
text-density = Gostota
text-how-many-are-set-on = Koliko se jih posadi na hektar.
text-their-age-they-are-as = Njihova starost. Velike so, kot bi tam zrasle na prostem.
text-density-image = Slika gostote
text-picture-that-is-stretched-over = Slika, razpeta čez območje, s severom zgoraj. Bela dobi polno gostoto, črna nobene, rastline pa so enakomerno razporejene. Brez slike padejo naključno.
text-automatic = Samodejno
text-as-on-map-but-on = Kot na karti, na ustvarjenem terenu pa v sredini, razen če drevesa ležijo na njem.
text-map = Karta
text-they-are-terrains-map-coordinates = To so koordinate karte terena.
text-centred = V sredini
text-they-are-metres-and-plot = To so metri, ploskev pa se postavi na suha tla blizu sredine območja.
text-fire-that-starts-at-point = Požar, ki se začne v točki in se širi glede na gorivo, sušo, naklon in veter. Voda ga ustavi.
text-east = Vzhod
text-where-it-starts-east-of = Kje se začne, vzhodno od jugozahodnega vogala terena. Če ni podano, so to suha tla blizu sredine njegovega območja.
text-north = Sever
text-likewise-north-of-that-corner = Enako, severno od tega vogala.
text-burns-for = Gori
text-how-long-it-burns-before = Kako dolgo gori, preden ga pogasijo.
text-dryness = Suhost
text-how-dry-day-is-years = Kako suh je dan. Temu se prišteje suša tistega leta.
text-wind-m-s = Veter, m/s
text-wind-at-height-of-flames = Veter na višini plamenov.
text-wind-from = Smer vetra
text-compass-bearing-that-it-comes = Azimut, iz katerega piha. Če ni podan, je to smer prevladujočega vetra.
text-storm-which-throws-tall-slender = Vihar, ki podira visoka, vitka drevesa, najbolj na svežih robovih in izpostavljenih legah.
text-gusts-m-s = Sunki, m/s
text-speed-of-its-gusts-over = Hitrost sunkov nad odprtim, ravnim terenom.
text-salvage = Sanacija
text-whether-thrown-timber-is-harvested = Ali se podrti les pospravi, tako da se podlubniki nimajo kje razmnožiti.
text-rules-of-classic-model-that = Pravila klasičnega modela, ki veljajo za vse vrste.
text-stress = Stres
text-yearly-mortality-from-site-factor = Letno odmiranje zaradi povsem neugodnega dejavnika rastišča.
text-mid-life-peak = Vrh sredi življenja
text-plants-are-strongest-in-middle = Rastline so najmočnejše sredi življenja, mlade in stare pa so šibke. Tako stara drevesa ne držijo prostora do zadnjega.
text-crowding = Prenaseljenost
text-how-much-species-is-weakened = Koliko vrsto oslabi njen lastni delež vsega zastora. Tako ena vrsta ne preplavi terena.
text-graded-shade = Stopnjevana senca
text-dominated-plant-suffers-by-how = Dominirana rastlina trpi glede na to, kako globoko senco meče soseda in kako dobro senco sama prenaša. Če je izklopljeno, je vsa senca enaka.
text-site-and-rules-of-calibrated = Rastišče in pravila umerjenega modela.
text-station-altitude = Višina postaje
text-height-at-which-climate-was = Nadmorska višina, na kateri je bilo podnebje izmerjeno. Če ni podana, je to višina vgrajene postaje, sicer pa povprečje območja rasti.
text-soil-water = Voda v tleh
text-water-that-soil-can-hold = Voda, ki jo tla lahko zadržijo za rastline. Grebeni je zadržijo manj, kotanje in bregovi več.
text-regeneration = Pomlajevanje
text-whether-new-trees-grow-from = Ali nova drevesa rastejo iz semena.
text-browsing = Objedanje
text-share-of-most-palatable-seedlings = Delež najbolj priljubljenih mladic, ki jih divjad objé v enem letu.
text-how-much-seed-comes-from = Koliko semena pride od zunaj območja rasti; 1 je kot iz bližnjih gozdov.
text-bark-beetles = Podlubniki
text-whether-bark-beetles-attack-spruce = Ali podlubniki po viharjih in sušah napadejo smreko.
text-from-below = Nizko redčenje
text-thinnest-trees-compared-with-their = Najtanjša drevesa v primerjavi s sosedi.
text-from-above = Visoko redčenje
text-thick-trees-that-crowd-still = Debela drevesa, ki utesnjujejo še debelejše.
text-future-trees = Izbranci
text-competitors-of-future-trees-strongest = Konkurenti izbrancev, najprej najmočnejši.
text-fells-trees-until-number-of = Seka drevesa, dokler ne ostane dano število dreves ali temeljnica. Če je podano oboje, se ustavi pri prvem.
text-method = Način
text-which-trees-are-taken = Katera drevesa se posekajo.
text-stems-left = Ostane dreves
text-stems-of-7-cm-and = Število dreves s premerom vsaj 7 cm, ki ostanejo na hektar.
text-basal-area-left = Ostane temeljnice
text-basal-area-that-is-left = Temeljnica, ki ostane.
text-how-many-future-trees-are = Koliko izbrancev se izbere na hektar, če jih dogodek ne navaja.
text-only-these-species-are-felled = Posekajo se samo te vrste. Če ni nobene, se posekajo vse.
text-fells-trees-that-have-reached = Poseka drevesa, ki so dosegla dani premer, najprej najdebelejša.
text-diameter = Premer
text-diameter-at-breast-height-from = Prsni premer, od katerega naprej se drevo poseka.
text-share-of-those-trees-that = Delež teh dreves, ki se poseka naenkrat.
text-opens-canopy-evenly-for-seedlings = Enakomerno presvetli sestoj za mladje, pozneje pa poseka stara drevesa, ki so ga zastirala.
text-basal-area-that-seeding-cut = Temeljnica, ki ostane po nasemenilnem seku, v debelih in enakomerno razporejenih drevesih.
text-final-felling-in = Končni posek čez
text-years-from-seeding-cut-to = Število let od nasemenilnega seka do končnega poseka.
text-cuts-round-gaps-where-stand = Izseka okrogle vrzeli, kjer je sestoj najgostejši. Mladje ostane.
text-gap-width = Širina vrzeli
text-width-of-gap = Širina ene vrzeli.
text-share-of-area = Delež površine
text-share-of-area-that-gaps = Delež površine, ki ga zavzamejo vrzeli.
text-plants-young-trees-in-straight = Posadi mlada drevesa v ravne vrste.
text-species-which-take-rows-in = Drevesne vrste, ki se po sadilnih vrstah izmenjujejo.
text-rows-of-each = Vrst skupaj
text-how-many-rows-of-one = Koliko sadilnih vrst iste drevesne vrste leži druga ob drugi.
text-between-rows = Med vrstami
text-from-one-row-to-next = Od ene sadilne vrste do naslednje.
text-in-row = V vrsti
text-from-one-tree-to-next = Od enega drevesa do naslednjega v vrsti.
text-bearing = Azimut
text-compass-bearing-along-which-rows = Azimut, v katerem potekajo vrste.
text-trees-age-they-are-as = Starost dreves. Velika so, kot bi tam zrasla na prostem.
text-keeps-deer-from-browsing-seedlings = Divjadi prepreči objedanje mladic.
text-for = Trajanje
text-how-long-it-stands = Kako dolgo stoji.
text-fells-trees-that-event-names = Poseka drevesa, ki jih dogodek navaja.
text-leave-lying = Pusti ležati
text-whether-trunks-are-left-lying = Ali debla obležijo kot odmrli les in se ne spravijo.
text-spring = Pomlad
text-small-fresh-leaves = Majhni, sveži listi.
text-summer = Poletje
text-full-leaf = Polno olistanje.
text-autumn = Jesen
text-turning-and-thinning-leaves = Listi se barvajo in redčijo.
text-bare = Zima
text-no-leaves = Brez listov.
text-catchment = Prispevna površina
text-from-area-that-drains-through = Iz površine, ki se odmaka skozi posamezno mesto, kot topografski indeks vlažnosti.
text-runoff = Odtekanje
text-from-rain-that-runs-downhill = Iz padavin, ki odtekajo navzdol in spotoma pronicajo (Zamuda 2006).
text-sun-wind-and-water-over = Sonce, veter in voda na terenu.
text-latitude = Zemlj. širina
text-degrees-north-of-equator-or = Stopinje severno od ekvatorja, negativne južno. Če ni podana, se vzame iz datoteke terena ali pa je 46.
text-compass-bearing-that-prevailing-wind = Azimut, iz katerega piha prevladujoči veter: 0 je sever, 270 zahod.
text-shelter-distance = Doseg zavetrja
text-how-far-upwind-higher-ground = Kako daleč v smeri proti vetru višji teren še daje zavetje.
text-how-soil-moisture-is-computed = Kako se računa vlažnost tal.
text-for-runoff-method-share-of = Pri metodi odtekanja: delež vode, ki ga mesto odda naprej, deljen s faktorjem naklona.
text-water-level = Nivo vode
text-all-land-at-or-below = Ves teren na tej višini ali nižje je pod morjem. Če ni podan, ima morje le ustvarjeni otok.
text-lake-rain = Dež za jezera
text-depth-of-rain-that-runs = Višina padavin, ki se stečejo v kotanje. Malo jih naredi mlake, veliko pa napolni vse kotanje.
text-river-catchment = Zaledje reke
text-area-that-must-drain-through = Površina, ki se mora odmakati skozi mesto, da tam nastane reka. Če ni podana, je 6 ha ali 150 celic, če je to več.
text-lowland = Nižina
text-height-at-which-altitude-factor = Višina, pri kateri je dejavnik višine 0. Če ni podana, so to najnižja suha tla.
text-highland = Višavje
text-height-at-which-altitude-factor-is = Višina, pri kateri je dejavnik višine 1. Če ni podana, je to najvišja točka.
text-thermal-erosion-loose-ground-slides = Termična erozija: sipka tla drsijo, dokler nobeno pobočje ni strmejše od posipnega kota.
text-passes = Prehodi
text-how-many-times-it-slides = Kolikokrat zdrsijo.
text-talus = Posipni kot
text-angle-of-repose-on-lowest = Posipni kot na najnižjih tleh.
text-ridge-hardness = Trdota grebenov
text-how-many-times-steeper-highest = Kolikokrat strmejši je lahko najvišji teren, zaradi česar grebeni ostanejo ostri.
text-hydraulic-erosion-rain-dissolves-ground = Vodna erozija: dež raztaplja tla, jih nosi navzdol in odlaga, ko voda izhlapeva.
text-how-many-showers-fall = Koliko ploh pade.
text-rain = Dež
text-depth-of-each-shower = Višina padavin vsake plohe.
text-solubility = Topnost
text-share-of-its-own-depth = Delež lastne globine, ki ga voda raztopi v vsakem prehodu.
text-evaporation = Izhlapevanje
text-share-of-water-that-evaporates = Delež vode, ki izhlapi v vsakem prehodu.
text-capacity = Nosilnost
text-share-of-its-own-depth-that = Delež lastne globine, ki ga voda lahko nosi kot plavje.
text-stream-power-erosion-streams-cut = Rečna erozija: vodotoki vrezujejo razvejene doline, hitreje tam, kjer je prispevna površina večja. Kotanje se zasujejo, preostalo plavje pa voda odnese.
text-how-many-times-flow-is = Kolikokrat se izračuna tok in vrežejo struge.
text-how-fast-they-cut = Kako hitro se vrezujejo.
text-fault-formation-repeatedly-raises-one = Prelomi: vedno znova dvigne eno stran naključne premice, vsakič manj.
text-from-lowest-to-highest-ground = Od najnižje do najvišje točke, ki jo korak doda.
text-faults = Prelomi
text-how-many-faults-there-are = Število prelomov.
text-smoothing = Glajenje
text-how-wide-each-scarp-is = Kako široko se zgladi vsaka stopnja.
text-midpoint-displacement-repeatedly-subdivides-terrain = Odmik razpolovišč: vedno znova razdeli teren in vsako novo razpolovišče naključno premakne.
text-roughness = Razgibanost
text-how-much-of-displacement-is = Koliko odmika ostane pri vsaki delitvi: več ga da bolj razgiban teren.
text-adds-fractal-noise = Doda fraktalni šum.
text-wavelength = Valovna dolžina
text-distance-between-largest-hills = Razdalja med največjimi griči.
text-octaves = Oktave
text-how-many-ever-finer-layers = Koliko vse drobnejših plasti se doda.
text-ridged = Grebenasto
text-whether-hills-have-sharp-crests = Ali imajo griči ostre grebene.
text-raises-two-ranges-with-winding = Dvigne dve gorovji z vijugasto dolino med njima.
text-depth = Globina
text-from-valleys-floor-to-ranges = Od dna doline do gorovij.
text-compass-bearing-down-valley = Azimut po dolini navzdol.
text-fall = Padec
text-how-far-floor-falls-from = Za koliko se dno spusti od enega konca do drugega.
text-winding = Vijugavost
text-how-much-valley-winds = Kako močno dolina vijuga.
text-raises-round-hill-or-island = Dvigne okrogel hrib ali otok ali pa poglobi kotlino.
text-height-of-its-middle-below = Višina sredine. Pod nič je to kotlina.
text-radius = Polmer
text-distance-from-its-middle-to = Razdalja od sredine do vznožja.
text-where-its-middle-is-from = Kje je sredina, od 0 na zahodu do 1 na vzhodu.
text-where-its-middle-is-from-0 = Kje je sredina, od 0 na jugu do 1 na severu.
text-square-of-generated-land = Kvadrat ustvarjenega terena.
text-size = Velikost
text-length-of-side = Dolžina stranice.
text-cells = Celice
text-number-of-cells-along-side = Število celic vzdolž stranice.
text-seed = Seme
text-random-seed-of-steps = Naključno seme korakov.
text-lowest-ground = Najnižja tla
text-height-of-lowest-ground = Nadmorska višina najnižjih tal.
text-sea-level = Gladina morja
text-height-of-sea-if-there = Višina morja, če ga teren ima.
text-steps = Koraki
text-steps-that-are-applied-to = Koraki, ki se po vrsti izvedejo na ravnem terenu.
text-elevation = Višina
text-height-of-ground = Nadmorska višina tal.
text-how-steep-ground-is = Kako strm je teren.
text-how-wet-soil-is-from = Kako vlažna so tla, od 0 na najbolj suhem grebenu do 1 ob vodi.
text-how-open-place-is-to = Kako je mesto izpostavljeno prevladujočemu vetru, od 0 v popolnem zavetrju do 1.
text-how-much-sun-ground-gets = Koliko sonca dobijo tla v rastni dobi; 1 bi pomenilo, da sonce ves čas sije pravokotno nanje.
text-area-that-drains-through-each = Površina, ki se odmaka skozi posamezno mesto.
text-water-depth = Globina vode
text-depth-of-sea-lakes-and = Globina morja, jezer in rek.
text-oval = Jajčast
text-egg-shaped-and-pointed-as = Jajčast in koničast, kot pri bukvi.
text-palmate = Dlanast
text-five-pointed-as-on-maple = S petimi konicami, kot pri javorju.
text-lobed = Krpat
text-with-rounded-lobes-as-on = Z zaobljenimi krpami, kot pri hrastu.
text-lance = Suličast
text-long-and-narrow-as-on = Dolg in ozek, kot pri vrbi.
text-triangular = Trikoten
text-broad-at-base-and-toothed = Pri dnu širok in nazobčan, kot pri brezi in topolu.
text-round = Okrogel
text-nearly-round-and-toothed-as = Skoraj okrogel in nazobčan, kot pri leski.
text-needles = Iglice
text-short-needles-all-round-shoot = Kratke iglice okoli in okoli poganjka, kot pri smreki.
text-tufts = Čopi
text-long-needles-in-brushes-at = Dolge iglice v čopih na koncu poganjka, kot pri boru.
text-drawn = Narisano
text-polygons-that-l-system-draws = Nespremenjeni mnogokotniki, ki jih nariše L-sistem. Drugi listi so preprosti deltoidi.
text-heart = Srčast
text-heart-shaped-and-lopsided-as = Srčast in nesomeren, kot pri lipi.
text-pinnate = Pernat
text-pairs-of-leaflets-along-stalk = Pari lističev vzdolž peclja, kot pri jesenu in jerebiki.
text-bipinnate = Dvakrat pernat
text-twice-divided-into-tiny-leaflets = Dvakrat deljen v drobne lističe, kot pri akaciji.
text-comb = Glavnik
text-flat-needles-in-two-rows = Ploščate iglice v dveh vrstah, kot pri jelki.
text-rosettes = Šopki
text-soft-needles-in-tufts-on = Mehke iglice v šopkih na kratkih poganjkih, kot pri macesnu.
text-awls = Bodice
text-short-sharp-needles-in-whorls = Kratke, ostre iglice v vretencih po tri, kot pri brinu.
text-smooth = Gladko
text-smooth-and-mottled-as-on = Gladko in lisasto, kot pri bukvi.
text-furrowed = Brazdasto
text-long-deep-ridges-as-on = Dolge, globoke brazde, kot pri hrastu.
text-plated = Ploščasto
text-large-plates-between-cracks-as = Velike plošče med razpokami, kot pri boru.
text-scaly = Luskasto
text-small-flakes-as-on-spruce = Drobne luske, kot pri smreki.
text-papery = Papirnato
text-pale-with-dark-dashes-as = Svetlo s temnimi črticami, kot pri brezi.
text-species-bark-and-foliage = Lubje in listje vrste.
text-leaf-outline = Oblika lista
text-outline-of-painted-leaf = Obris naslikanega lista.
text-spray = Olistana vejica
text-length-of-one-card-of = Dolžina ene ploskvice listja, merjena v listih. Pri 1 je ploskvica en sam list; nad tem je cela olistana vejica, ki krošnjo napolni z veliko manj trikotniki.
text-spray-spread = Razprtost vejice
text-how-far-side-shoots-stand = Kako daleč stranski poganjki štrlijo od vejice: 0 da en sam niz listov.
text-leaf-width = Širina lista
text-factor-on-width-of-card = Faktor širine ploskvice.
text-layering = Plastnost
text-how-far-leaves-lie-level = Koliko listi ležijo vodoravno, v plasteh kot pri bukvi, namesto da bi bili obrnjeni iz krošnje.
text-spray-density = Gostota olistane vejice
text-how-closely-shoots-fill-spray = Kako gosto poganjki zapolnijo vejico. Pod 1 se med listi vidi nebo, v krošnjo pa pride več svetlobe.
text-clefts = Vrzeli
text-how-far-that-shedding-follows = Koliko listje, ki ga odstrani Gola notranjost, odpada v vrzelih, ki enakomerno krošnjo razdelijo v kope.
text-dead-twigs = Odmrle vejice
text-dead-twigs-on-each-metre = Odmrle vejice na vsakem metru debelega lesa. Ima jih le mreža s polnimi podrobnostmi.
text-bare-inside = Gola notranjost
text-share-of-foliage-that-is = Delež listja, ki zaradi pomanjkanja svetlobe odpade iz notranjosti krošnje.
text-gloss = Lesk
text-how-much-upper-side-of = Kako močno se sveti zgornja stran lista.
text-spring-colour = Barva spomladi
text-colour-of-young-leaves-in = Barva mladih listov spomladi.
text-summer-colour = Barva poleti
text-colour-of-leaves-in-summer = Barva listov poleti.
text-autumn-colour = Barva jeseni
text-colour-that-leaves-turn-in = Barva, v katero se listi obarvajo jeseni.
text-evergreen = Vednozeleno
text-whether-leaves-stay-green-all = Ali listi ostanejo zeleni vse leto.
text-leaves-out-later = Pozno olistanje
text-how-much-later-than-in = Koliko pozneje kot pri večini dreves poženejo listi. Češnja cveti pred olistanjem.
text-months = mes.
text-leaf-image = Slika lista
text-your-own-png-jpeg-or = Vaša slika PNG, JPEG ali BMP namesto naslikane ploskvice, s pecljem spodaj. Slika brez prosojnosti se izreže iz barve svojih vogalov.
text-cut-off = Prag prosojnosti
text-alpha-test-threshold-where-image = Prag preizkusa alfa: kjer je slika manj neprosojna od tega, se izreže.
text-two-sided = Dvostransko
text-whether-leaves-show-from-below = Ali so listi vidni tudi od spodaj.
text-face-camera = Proti kameri
text-whether-each-card-is-billboard = Ali se vsaka ploskvica obrača proti kameri. V izvoženih modelih mirujejo.
text-bark-pattern = Vzorec lubja
text-pattern-of-painted-bark = Vzorec naslikanega lubja.
text-bark-grain = Zrnatost lubja
text-size-of-its-ridges-plates = Velikost brazd, plošč ali lusk.
text-bark-colour = Barva lubja
text-colour-of-bark = Barva lubja.
text-old-bark = Staro lubje
text-how-far-up-tree-bark = Kako visoko po drevesu je lubje staro in temno, kot delež višine.
text-old-bark-colour = Barva starega
text-colour-of-that-old-bark = Barva tega starega lubja. Lahko je le temnejša od barve lubja.
text-moss = Mah
text-how-much-moss-grows-low = Koliko mahu raste nizko na severni strani debla.
text-gnarl = Grčavost
text-how-far-trunk-and-limbs = Kako daleč so deblo in veje od okroglega in ravnega.
text-dead-stubs = Suhi štrclji
text-stubs-of-dead-branches-on = Število štrcljev odmrlih vej na meter spodnjega dela debla.
text-twig-shade = Odtenek vejic
text-how-much-darker-and-browner = Koliko temnejše in bolj rjave so vejice od debla.
text-root-flare = Korenovec
text-how-much-trunk-widens-at = Koliko se deblo pri dnu razširi.
text-lobes = Rebra
text-ridges-that-run-up-trunk = Rebra, ki potekajo po deblu navzgor.
text-lobe-depth = Globina reber
text-how-deep-they-are-over = Kako globoka so glede na polmer debla.
text-bark-image = Slika lubja
text-your-own-tiling-png-jpeg = Vaša ponavljajoča se slika PNG, JPEG ali BMP namesto naslikanega lubja, z navpičnim vzorcem.
text-stalk-shoot-or-trunk = Pecelj, poganjek ali deblo.
text-length = Dolžina
text-length-when-fully-grown = Dolžina, ko povsem zraste.
text-width = Širina
text-diameter-where-outline-is-1 = Premer tam, kjer je obris 1.
text-curve = Ukrivljenost
text-how-far-it-turns-from = Koliko se od dna do vrha obrne stran od stebla, ki ga nosi.
text-sag = Poves
text-how-far-it-would-bend = Koliko bi se upognilo navzdol, če bi raslo vodoravno. Pod 0 se upogne navzgor.
text-outline = Obris
text-width-from-base-to-tip = Širina od dna do vrha.
text-bark = Lubje
text-makes-it-wood-it-takes = Naredi ga olesenelo: dobi lubje vrste, upogiba se v vetru in ga je mogoče oblikovati. V organu to nima učinka.
text-surface = Površina
text-its-colours-unless-it-has = Njegove barve, če nima lubja.
text-leaf-petal-or-scale = List, venčni list ali luska.
text-width-where-outline-is-1 = Širina tam, kjer je obris 1.
text-how-far-it-arches-back = Koliko se od dna do vrha usloči nazaj. Pod 0 se zvije navznoter.
text-cup = Žlebatost
text-how-far-edges-rise-above = Koliko se robova dvigneta nad glavno žilo, glede na polovico širine.
text-ruffle = Valovitost
text-how-much-edges-wave-over = Koliko robova valovita, glede na polovico širine.
text-its-colours = Njegove barve.
text-fruit-bud-cone-or-bell = Plod, brst, storž ali zvonček: obris, zavrten okoli osi.
text-how-far-its-axis-turns = Koliko se njegova os obrne od dna do vrha.
text-width-from-base-to-tip-end = Širina od dna do vrha. Konec, ki ni 0, je odprt.
text-repeats-its-children-along-stem = Svoje potomce ponovi vzdolž stebla, ploskve ali telesa, ki ga nosi.
text-count = Število
text-number-of-copies = Število kopij.
text-from = Od
text-where-first-copy-stands-0 = Kje stoji prva kopija: 0 je dno, 1 vrh.
text-to = Do
text-where-last-copy-stands = Kje stoji zadnja kopija.
text-divergence = Divergenca
text-turn-about-stem-from-one = Zasuk okoli stebla od ene kopije do naslednje: 180° da dve vrsti.
text-spread = Razprtost
text-angle-between-each-copy-and = Kot med vsako kopijo in steblom.
text-repeats-its-children-in-ring = Svoje potomce ponovi v krogu, kot stojijo venčni listi.
text-radius-of-ring = Polmer kroga.
text-angle-between-each-copy-and-axis = Kot med vsako kopijo in osjo: 0° je zaprt popek, 90° ploščat cvet.
text-repeats-its-children-by-golden = Svoje potomce po zlatem kotu ponovi po krožni plošči ali krogli, od sredine navzven, vsakega na enaki površini.
text-radius-of-disc-or-ball = Polmer plošče ali krogle.
text-dome = Kupola
text-how-much-of-ball-is = Kolikšen del krogle je pokrit: 0° je ravna plošča, 90° kupola, 180° cela krogla.
text-turn-from-one-copy-to = Zasuk od ene kopije do naslednje.
text-plain = Enobarvno
text-slight-mottling-only = Le rahle lise.
text-veins = Žile
text-midrib-and-side-veins = Glavna žila in stranske žile.
text-streaks = Proge
text-streaks-from-base-to-tip = Proge od dna do vrha.
text-spots = Pege
text-dark-spots-with-pale-rims = Temne pege s svetlim robom.
text-scales = Luske
text-overlapping-scales-as-on-cone = Luske, ki se prekrivajo kot na storžu.
text-colours-of-stem-blade-or = Barve stebla, ploskve ali telesa.
text-colour = Barva
text-main-colour = Glavna barva.
text-tip-colour = Barva vrha
text-colour-at-tip = Barva na vrhu.
text-tip-reach = Doseg barve vrha
text-how-far-down-from-tip = Kako daleč od vrha sega njegova barva. Pri 0 se ne uporabi.
text-unripe-colour = Nezrela barva
text-colour-before-it-ripens = Barva, preden dozori.
text-ripe-at = Zrelo pri
text-age-at-which-it-has = Starost, pri kateri ima zrele barve. Pri 0 jih ima od začetka.
text-pattern = Vzorec
text-its-markings = Vzorec na površini.
text-from-matt-to-polished = Od motnega do sijočega.
text-how-component-sits-in-its = Kako komponenta sedi na svojem mestu.
text-scale = Merilo
text-multiplies-size-of-component-and = Pomnoži velikost komponente in vsega, kar nosi.
text-turn = Obrat
text-turns-it-about-slots-axis = Pred nagibom jo obrne okoli osi njenega mesta.
text-tilt = Nagib
text-tilts-it-away-from-slots = Nagne jo stran od osi njenega mesta.
text-roll = Zasuk
text-rolls-it-about-its-own = Zasuče jo okoli lastne osi.
text-events-of-components-life-times = Dogodki v življenju komponente. Časi so deleži življenja cele rastline ali organa.
text-starts-after = Začne po
text-how-long-after-its-parent = Koliko za starševsko komponento začne rasti.
text-grows-for = Čas rasti
text-how-long-it-takes-to = Koliko časa potrebuje do polne velikosti.
text-falls-at = Odpade pri
text-age-at-which-it-withers = Starost, pri kateri ovene z vsem, kar nosi. Pri 1 ostane.
text-tip = Vrh
text-its-far-end = Njen oddaljeni konec.
text-base = Dno
text-end-that-it-grows-from = Konec, iz katerega raste.
text-wall = Zid
text-box-such-as-wall-or = Kvader, na primer zid ali hiša. Veje se ob njem ustavijo.
text-crown = Krošnja
text-ellipsoid-such-as-crown-of = Elipsoid, na primer krošnja drugega drevesa. Veje lahko rastejo vanj.
text-something-near-tree-that-casts = Nekaj blizu drevesa, kar meče senco.
text-form = Oblika
text-its-form = Njena oblika.
text-how-far-east-of-trunk = Kako daleč vzhodno od debla je njena sredina.
text-how-far-north = Kako daleč severno.
text-bottom = Dno
text-height-of-its-underside = Višina spodnje strani.
text-its-size-from-west-to = Velikost od zahoda do vzhoda.
text-its-size-from-south-to = Velikost od juga do severa.
text-its-size-from-bottom-to = Velikost od dna do vrha.
text-opacity = Neprosojnost
text-share-of-light-that-metre = Delež svetlobe, ki ga zadrži en meter ovire.
text-where-light-comes-from = Od kod prihaja svetloba.
text-compass-bearing-of-sun = Azimut sonca.
text-its-height-above-horizon = Njegova višina nad obzorjem.
text-sky = Nebo
text-share-of-light-that-comes = Delež svetlobe, ki prihaja z vsega neba in ne od sonca.
text-tree-that-grows-year-by = Drevo, ki raste leto za letom glede na svetlobo in prostor, ki ga ima (Fabián 2011).
text-years-2 = Leta
text-steps-of-growth = Število korakov rasti.
text-shoot = Poganjek
text-what-leading-shoot-gains-in = Prirastek vršnega poganjka v letu s polno svetlobo.
text-shoot-decay = Pojemanje rasti
text-what-is-left-of-that = Koliko od tega ostane z vsako generacijo vejitev.
text-thickening = Debelitev
text-radius-that-year-in-full = Polmer, ki ga leto s polno svetlobo doda lesu pod enim vršičkom.
text-girth-decay = Pojemanje debelitve
text-upright-length = Pokončna dolžina
text-least-length-at-which-upright = Najmanjša dolžina, pri kateri se pokončen odsek razveji.
text-level-length = Vodoravna dolžina
text-least-length-at-which-level = Najmanjša dolžina, pri kateri se vodoraven odsek razveji.
text-upright-within = Pokončno do
text-segment-within-this-angle-of = Odsek, ki je od navpičnice odklonjen manj od tega kota, je pokončen in poganja na vse strani. Drugi poganjajo vstran.
text-sprouts = Poganjki
text-sprouts-at-fork-of-upright = Število poganjkov ob vejitvi pokončnega odseka pri polni svetlobi. Vodoraven ima največ dva.
text-sprout-tilt = Nagib poganjka
text-angle-at-which-sprout-leaves = Kot, pod katerim poganjek zapusti osnovno vejo.
text-varied-sprout-tilt = ± nagib poganjka
text-how-much-that-varies-at = Koliko se to naključno spreminja.
text-angle-from-vertical-that-branches = Kot od navpičnice, h kateremu veje težijo (gravitropični ravnovesni kot).
text-varied-tilt = ± nagib
text-rigidity = Togost
text-share-of-its-old-heading = Delež prejšnje smeri, ki ga veja ohrani ob vejitvi.
text-wander = Vijuganje
text-random-part-of-heading-that = Naključni del smeri, proti kateri se obrača.
text-phototropism = Fototropizem
text-how-strongly-it-turns-toward = Kako močno se obrača proti svetlobi, pod nič pa stran od nje.
text-light-forming = Usmerjanje k soncu
text-new-shoots-keep-within-1 = Novi poganjki ostanejo znotraj (1 − ta vrednost) × 180° od azimuta sonca.
text-least-angle = Najmanjši kot
text-of-two-siblings-that-are = Od dveh sosednjih poganjkov, ki sta si bližje od tega, mlajši odpade.
text-clearance = Odmik
text-tip-that-is-nearer-than = Vršiček, ki je drugemu lesu bližje od tega, izgublja živost.
text-shading = Senčenje
text-area-of-shade-that-metre = Površina sence, ki jo meče meter olistanega poganjka.
text-light-need = Potreba po svetlobi
text-light-compensation-point-tip-with = Svetlobna kompenzacijska točka: vršiček z manj kot tolikšnim deležem polne svetlobe izgublja živost in nazadnje odpade.
text-leafy-radius = Olistan polmer
text-leaves-grow-on-lit-segments = Listi rastejo na osvetljenih odsekih, ki so tanjši od tega.
text-leaves-metre = Listov na meter
text-leaves-or-sprays-of-leaves = Število listov ali olistanih vejic na meter takega odseka.
text-leaf-size = Velikost lista
text-length-of-one-leaf-or = Dolžina enega lista ali iglice.
text-flexibility = Prožnost
text-how-easily-wind-moves-tree = Kako zlahka veter premika drevo.
text-obstacles = Ovire
text-things-near-tree-that-cast = Stvari blizu drevesa, ki mečejo senco.
text-sylva = Sylva
text-that-of-algorithmic-beauty-of = Zapis iz knjige The Algorithmic Beauty of Plants, s konteksti, parametri in verjetnostmi.
text-lparser = Lparser
text-lparsers-axiom-and-then-rules = Zapis programa Lparser: aksiom, nato pravila, kot je `A=F[+A]`.
text-fractint = Fractint
text-fractints-axiom-and-then-rules = Zapis programa Fractint: aksiom, nato pravila, kot je `F=F+F`, izrisana v eni ravnini.
text-l-system-rules-rewrite-word = L-sistem: pravila prepisujejo besedo, želva pa jo nariše.
text-grammar = Gramatika
text-axiom-and-rules = Aksiom in pravila.
text-notation = Zapis
text-language-that-they-are-written = Jezik, v katerem so zapisana.
text-how-often-word-is-rewritten = Kolikokrat se beseda prepiše. Pri necelem številu je to, kar nastane v zadnjem prehodu, le deloma zraslo.
text-angle = Kot
text-angle-of-turn-with-no = Kot obrata brez argumenta. V izrazih ga lahko uporabite kot `angle`.
text-length-of-one-step = Dolžina enega koraka.
text-radius-that-turtle-starts-with = Polmer, s katerim želva začne.
text-decrement = Zmanjšanje
text-what-with-no-argument-takes = Koliko mu odvzame `!` brez argumenta.
text-thickness = Debelina
text-in-lparsers-notation-segments-diameter = V zapisu Lparser: premer odseka v stotinah njegove dolžine.
text-least-thickness = Najmanjša debelina
text-in-lparsers-notation-least-diameter = V zapisu Lparser: najmanjši premer v stotinah prvega koraka.
text-length-of-leaf-that-l = Dolžina lista, ki ga naredi `L`.
text-tropism = Tropizem
text-how-far-level-segment-makes = Za koliko radianov vodoraven odsek povesi želvo. Pod nič jo dvigne.
text-variation = Raznolikost
text-how-much-each-turn-varies = Koliko se vsak obrat naključno spreminja, zaradi česar se primerki razlikujejo.
text-height-that-plant-is-scaled = Višina, na katero se rastlina poveča ali pomanjša. Če ni podana, jo določajo dolžine.
text-how-easily-wind-moves-plant = Kako zlahka veter premika rastlino.
text-stacked = Nasprotno
text-opposite-pairs-square-to-twig = V nasprotnih parih, pravokotno na vejico.
text-staggered = Premenjalno
text-on-alternate-sides = Izmenično na eni in drugi strani.
text-spiral = Spirala
text-winding-round-twig = V vijačnici okoli vejice.
text-bunched = V šopu
text-all-at-tip = Vsi na vrhu.
text-coniferous = Kot pri iglavcih
text-on-alternate-sides-at-acute = Izmenično na eni in drugi strani, pod ostrim kotom.
text-ignore = Prezri
text-it-goes-on-into-soil = Raste naprej v tla.
text-end = Končaj
text-it-stops-short-of-soil = Ustavi se nad tlemi.
text-lie = Polezi
text-it-turns-and-runs-along = Obrne se in raste po tleh.
text-avoid = Izogni se
text-it-curves-up-as-it = Ko se bliža tlom, se upogne navzgor, vsaka veja na svoji višini.
text-strand-tree-trunk-holds-all = Žilni model drevesa. V deblu so vse žile, vsaka vejitev pa jih razdeli med glavno in stransko podvejo, dokler vejica nima ene same in nosi liste.
text-strands = Žile
text-how-many-twigs-tree-ends = S koliko vejicami se drevo konča (S). Z več žilami je bolj polno, višje in debelejše.
text-trunk-length = Dolžina debla
text-length-of-bare-trunk-below = Dolžina golega debla pod prvo vejitvijo.
text-diameter-of-one-twig-limb = Premer ene vejice. Premer veje je ta vrednost, pomnožena s korenom števila njenih žil.
text-how-much-faster-branches-thin = Koliko hitreje od tega se veje tanjšajo proti vejicam. Debele veje ohranijo svoj premer.
text-straightness = Gravicentralizem
text-how-firmly-trunk-holds-its = Kako trdno deblo ob vejitvi ohranja smer: 1 da eno ravno deblo.
text-twist = Filotaksa
text-how-far-round-limb-each = Za koliko je vsaka stranska veja okoli osnovne zasukana glede na prejšnjo.
text-whorl = Vretence
text-how-many-limbs-leave-trunk = Koliko vej izrašča iz debla na približno isti višini, kot pri smreki in boru.
text-outward-turn = Obrat navzven
text-how-far-branch-turns-away = Koliko se veja ob vsaki vejitvi obrne stran od debla, proti svetlobi na robu krošnje.
text-length-power = Eksponent dolžine
text-segments-length-goes-with-this = Dolžina odseka raste s to potenco števila njegovih žil, v mejah obeh razmerij dolžin. Blizu 0,3 vejice krošnjo enakomerno zapolnijo; pri 0,5 se zgostijo na koncih vej.
text-clumping = Gručavost
text-how-far-twigs-gather = Koliko se vejice zbirajo v gruče na koncih vej, z vrzelmi med njimi.
text-rounding = Zaobljenost
text-how-far-limbs-are-lengthened = Koliko se veje podaljšajo ali skrajšajo, da ima krošnja enakomeren, zaobljen obris.
text-flatness = Plagiotropizem
text-how-far-branches-spread-their = Koliko veje poganjke razprostirajo v vodoravne pahljače, kot pri bukvi in smreki.
text-writhe = Skrivenčenost
text-greatest-random-turn-at-each = Največji naključni obrat ob vsaki vejitvi, zaradi katerega so veje krive.
text-how-much-lengths-angles-and = Koliko se dolžine, koti in deleži naključno spreminjajo. Brez raznolikosti in skrivenčenosti da vsako seme enake veje.
text-at-ground = Pri tleh
text-what-becomes-of-branch-that = Kaj se zgodi z vejo, ki se spusti do tal.
text-how-far-above-soil-such = Kako visoko nad tlemi se take veje končajo, ležijo ali izravnajo.
text-leaves-twig = Listov na vejico
text-how-many-leaves-or-sprays = Koliko listov ali olistanih vejic nosi vsaka vejica.
text-leafy-strands = Olistane žile
text-thickest-wood-that-bears-leaves = Najdebelejši les, ki nosi liste, merjen v žilah. Pri 1 jih nosijo le vejice.
text-arrangement = Porazdelitev
text-how-leaves-are-arranged-on = Kako so listi porazdeljeni po vejici.
text-leaf-droop = Poves listov
text-how-far-leaves-hang-down = Koliko listi visijo. Pod nič segajo navzgor.
text-strand-share = Delež žil
text-share-of-forks-strands-that = Delež žil, ki ob vejitvi ostane v glavni podveji. Pri 0,5 se veje cepijo enakomerno; blizu 1 iz dolge glavne osi izrašča veliko majhnih stranskih vej.
text-fork-angle = Kot vejitve
text-angle-between-two-branches-of = Kot med podvejama.
text-gravimorphism = Gravimorfizem
text-how-far-branch-turns-toward = Koliko se veja ob vsaki vejitvi obrne proti tlom. Nad nič se poveša, pod nič sega proti nebu.
text-least-length-ratio = Najm. razmerje dolžin
text-minimum-of-segments-length-over = Spodnja meja dolžine odseka glede na osnovno vejo. Privzeto so tanjše veje krajše; če jo zvišate, ostanejo dolge.
text-greatest-length-ratio = Najv. razmerje dolžin
text-maximum-of-segments-length-over = Zgornja meja dolžine odseka glede na osnovno vejo. Pod 1 skrajša vsak korak navzven.
text-length-scale = Faktor dolžine
text-stretches-segments-that-leave-fork = Raztegne odseke, ki izhajajo iz vejitve, ne da bi spremembo prenesel na naslednje.
text-conical = Stožčasta
text-longest-at-bottom-and-fifth = Najdaljše spodaj, na vrhu petkrat krajše.
text-spherical = Kroglasta
text-longest-in-middle = Najdaljše na sredini.
text-hemispherical = Polkroglasta
text-dome-2 = Kupola.
text-cylindrical = Valjasta
text-all-alike = Vse enake.
text-tapered-cylindrical = Zožena valjasta
text-half-as-long-at-top = Na vrhu pol krajše.
text-flame = Plamenasta
text-longest-low-down-and-nothing = Najdaljše nizko, na obeh koncih pa jih ni.
text-inverse-conical = Narobe stožčasta
text-longest-at-top = Najdaljše na vrhu.
text-tend-flame = Blago plamenasta
text-longest-low-down-and-half = Najdaljše nizko, na obeh koncih pa pol krajše.
text-envelope = Ovojnica
text-shape-of-pruning-envelope = Oblika ovojnice za obrezovanje.
text-pointed = Koničasta
text-cone-that-runs-out-to = Stožec, ki se na vrhu izteče v nič.
text-surface-round-crown-which-branches = Ploskev okoli krošnje, do katere se veje prirežejo.
text-pruning = Obrezovanje
text-how-fully-they-are-cut = Kako popolno se prirežejo: pri 0 sploh ne (PruneRatio).
text-its-greatest-radius-over-trees = Njen največji polmer glede na merilo drevesa (PruneWidth).
text-widest-at = Najširša pri
text-how-far-up-crown-that = Kako visoko v krošnji je to (PruneWidthPeak).
text-lower-curve = Spodnja krivulja
text-its-curve-below-peak-1 = Krivulja pod najširšim delom: 1 je ravna, manj je zaobljena (PrunePowerLow).
text-upper-curve = Zgornja krivulja
text-its-curve-above-peak-prunepowerhigh = Krivulja nad najširšim delom (PrunePowerHigh).
text-equal-spans = Enaka razpona
text-whether-lower-curve-is-drawn = Ali je spodnja krivulja v merilu zgornje, kot v članku in programu Arbaro. Krivulji se tedaj stikata s stopnico, razen če je ovojnica najširša pri 0,5.
text-angles-and-spacing-of-branches = Koti in razmiki vej ali listov na veji, ki jih nosi: kot odklona in filotaksa.
text-down-angle = Kot odklona
text-their-angle-from-it-in = Njihov kot glede nanjo na sredini njene dolžine (DownAngle).
text-varied-down-angle = ± kot odklona
text-how-much-that-varies-at-random = Koliko se to naključno spreminja (DownAngleV).
text-down-gradient = Sprememba odklona
text-how-much-wider-angle-is = Koliko večji je kot pri dnu veje in manjši na vrhu (negativen DownAngleV).
text-rotation = Zasuk
text-how-far-round-stem-each = Za koliko je vsaka okoli veje zasukana od prejšnje ali, če so premenjalne, od spodnje strani (Rotate).
text-varied-rotation = ± zasuk
text-how-much-that-varies-at-random-rotatev = Koliko se to naključno spreminja (RotateV).
text-alternate = Premenjalno
text-whether-they-stand-on-alternate = Ali stojijo izmenično na obeh straneh, kot na pernatem listu (negativen Rotate).
text-at-1-they-are-spread = Pri 1 so enakomerno razporejene. Manj jih zgosti proti vrhu (BranchesLocationRatioPower).
text-stems-of-one-level-trunk = Veje ene ravni: deblo, glavne veje, njihove podveje in tako naprej.
text-most-that-one-stem-of = Največ, kolikor jih nosi ena veja nižje ravni. Na ravni 0 je to število debel (Branches).
text-their-length-over-that-of = Njihova dolžina glede na vejo, ki jih nosi, pri deblu pa glede na merilo (Length).
text-varied-length = ± dolžina
text-how-much-that-varies-at-random-lengthv = Koliko se to naključno spreminja (LengthV).
text-taper = Koničnost
text-0-is-cylinder-1-cone = 0 je valj, 1 stožec, 2 valj z zaobljenim koncem, 3 pa niz kroglic (Taper).
text-segments = Odseki
text-straight-segments-that-each-is = Število ravnih odsekov, iz katerih je vsaka sestavljena (CurveRes).
text-how-far-it-bends-over = Koliko se po dolžini upogne. Nad nič se usloči stran od osnovne veje (Curve).
text-curve-back = Povratni upogib
text-unless-this-is-0-first = Če ni 0, se prva polovica upogne za ukrivljenost, druga pa za to vrednost (CurveBack).
text-varied-curve = ± ukrivljenost
text-how-crooked-it-is-at = Kako naključno kriva je (CurveV).
text-helix = Vijačnica
text-unless-this-is-0-it = Če ni 0, se enkrat zavije v vijačnico, toliko odklonjeno od osi (negativen CurveV).
text-splits = Cepitve
text-how-often-it-forks-at = Kako pogosto se na koncu odseka razcepi: 0,5 pri vsakem drugem, 2 na tri pri vsakem (SegSplits).
text-split-angle = Kot cepitve
text-how-far-from-vertical-halves = Koliko se kraka odklonita od navpičnice (SplitAngle).
text-varied-split-angle = ± kot cepitve
text-how-much-that-varies-at-random-splitanglev = Koliko se to naključno spreminja (SplitAngleV).
text-whorls = Vretenca
text-at-1-they-stand-together = Pri 1 stojijo skupaj v vretencih, na začetku vsakega odseka osnovne veje.
text-stance = Postavitev
text-their-angles-and-spacing-on = Njihovi koti in razmiki na osnovni veji, pri deblih pa na tleh.
text-leaves-which-stems-of-last = Listi, ki jih nosijo veje zadnje ravni.
text-most-that-one-stem-bears = Največ, kolikor jih nosi ena veja (Leaves).
text-distribution = Razporeditev
text-share-of-that-which-stem = Delež tega števila, ki ga veja nosi glede na svoje mesto na osnovni veji.
text-fan = Pahljača
text-whether-they-stand-in-fan = Ali stojijo na koncu veje v pahljači, široki kot zasuk (negativen Leaves).
text-length-of-one-leaf-leafscale = Dolžina enega lista (LeafScale).
text-stalk = Pecelj
text-gap-between-stem-and-leaf = Razmik med vejo in listom, merjen v listih.
text-bend = Obrat k svetlobi
text-how-far-leaves-turn-to = Koliko se listi obrnejo navzven in navzgor (Bend).
text-their-angles-and-spacing-on-their = Njihovi koti in razmiki na veji.
text-tree-of-weber-and-penn = Weber-Pennov model (1995): deblo nosi glavne veje, te nosijo podveje, vsaka raven pa ima svoje vrednosti.
text-size-of-whole-tree-scale = Velikost celega drevesa (Scale).
text-varied-scale = ± merilo
text-how-much-that-varies-individual = Koliko se to spreminja. Primerek 1 ima točno to merilo, drugi pa so enakomerno razporejeni (ScaleV).
text-extra-trunk = Dodatek deblu
text-what-is-added-to-scale = Kar se merilu prišteje samo za deblo (ExtraTrunkScale).
text-varied-extra-trunk = ± dodatek deblu
text-outline-of-crown-shape = Obris krošnje (Shape).
text-bole = Golo deblo
text-share-of-trunk-that-bears = Delež debla, ki ne nosi vej (BaseSize).
text-stoutness = Čokatost
text-trunks-radius-over-its-length = Polmer debla glede na njegovo dolžino (Ratio).
text-trunk-girth = Debelina debla
text-factor-on-radius-of-trunk = Faktor polmera samo za deblo (0Scale).
text-varied-trunk-girth = ± debelina debla
text-how-much-that-varies-at-random-0scalev = Koliko se to naključno spreminja (0ScaleV).
text-thinning = Redčenje
text-how-fast-branches-get-thinner = Kako hitro se veje tanjšajo, ko se krajšajo (RatioPower).
text-base-splits = Cepitve pri dnu
text-trunks-that-are-added-at = Debla, ki se enakomerno naokoli dodajo na koncu prvega odseka (BaseSplits).
text-clump-radius = Polmer šopa
text-how-far-from-middle-several = Kako daleč od sredine lahko stoji več debel.
text-varied-length-by-parent = ± dolžina po osnovni
text-whether-children-of-one-stem = Ali si podveje iste veje delijo en žreb ± dolžine svoje ravni, kot v programu Arbaro.
text-smooth-forks = Gladke rogovile
text-whether-arms-of-split-share = Ali si kraka rogovile delita presek pod njo, so zavoji zaobljeni in imajo veje vejni ovratnik.
text-keep-joints = Ohrani spoje
text-whether-stem-under-half-millimetre = Ali se veja, krajša od pol milimetra, ohrani, kadar so njene podveje daljše.
text-attraction-up = Težnja navzgor
text-how-strongly-stems-from-level = Kako močno se veje od ravni 2 naprej obračajo navzgor. Pod nič se povešajo (AttractionUp).
text-levels = Ravni
text-trunk-its-limbs-their-branches = Deblo, glavne veje, njihove podveje in tako naprej.
text-leaves = Listi
text-where-and-when-tree-bears = Kje in kdaj drevo nosi organ.
text-how-many-stand-on-metre = Koliko jih stoji na metru vejice.
text-too-shaded = Preveč v senci
text-share-of-twigs-most-shaded = Delež najbolj zasenčenih vejic, ki ne nosijo nobenega.
text-lowest = Najnižje
text-share-of-trees-height-below = Delež višine drevesa, pod katerim jih ni.
text-reach = Doseg
text-share-of-each-twig-back = Delež vsake vejice, od vrha nazaj, ki jih nosi.
text-hang = Visenje
text-at-1-they-hang-straight = Pri 1 visijo naravnost navzdol, pri 0 štrlijo od vejice, pri −1 stojijo pokonci.
text-buds-in = Brstenje
text-when-first-buds-show-1 = Kdaj se pokažejo prvi brsti: 1 je začetek januarja, 4,5 sredina aprila.
text-month = mesec
text-lasts = Trajanje
text-time-from-bud-to-fall = Čas od brsta do odpada, torej celo življenje grafa.
text-stagger = Zamik
text-how-much-later-than-first = Koliko za prvimi brsti se pokažejo zadnji.
text-kept = Ostane
text-share-that-is-still-on = Delež, ki je še na drevesu, od brsta do odpada.
text-from-age = Od starosti
text-age-at-which-tree-starts = Starost, pri kateri drevo začne roditi, kot delež starosti odraslega drevesa.
text-limbs-that-have-died-or = Odmrle ali odlomljene veje. Če so vse odmrle in večina odlomljena, je drevo sušica.
text-on = Vklopljeno
text-whether-damage-is-applied = Ali se poškodbe upoštevajo.
text-dead-limbs = Odmrle veje
text-share-of-limbs-that-are = Delež vej, ki so odmrle: sive, gole in brez najtanjših vejic. Najprej odmrejo nizke, pri 1 pa tudi deblo.
text-broken-limbs = Odlomljene veje
text-share-of-limbs-that-have = Delež vej, ki so se odlomile in imajo nazobčan konec. Blizu 1 se prelomi tudi deblo.
text-natural = Naravna
text-crown-keeps-form-that-it = Krošnja ohrani obliko, v katero je zrasla.
text-ball = Krogla
text-ellipsoid = Elipsoid.
text-cone = Stožec
text-cone-that-stands-on-crown = Stožec, ki stoji na začetku krošnje.
text-box = Kvader
text-box-as-for-hedge = Kvader, kot za živo mejo.
text-outline-that-was-drawn-turned = Narisani obris, zavrten okoli debla.
text-form-that-crown-fills-between = Oblika, ki jo krošnja zapolni od začetka do vrha in do svoje širine.
text-whether-envelope-is-applied = Ali se ovojnica upošteva.
text-form-2 = Oblika ovojnice.
text-tightness = Prileganje
text-at-0-crown-follows-form = Pri 0 krošnja obliki ohlapno sledi in ostane naravna. Pri 1 je vanjo ostrižena.
text-forms-size-from-north-to = Velikost oblike od severa do juga glede na velikost od zahoda do vzhoda.
text-how-tree-stands-leaning-shaped = Kako drevo stoji: nagnjeno, oblikovano s prevladujočim vetrom ali povešeno.
text-whether-posture-is-applied = Ali se drža upošteva.
text-lean = Nagib
text-angle-of-trunks-foot-from = Kot med vznožjem debla in navpičnico. Višje se deblo deloma poravna.
text-windswept = Zastavastost
text-how-far-prevailing-wind-has = Koliko je prevladujoči veter drevo upognil in zavrl njegovo privetrno stran.
text-toward = V smeri
text-compass-bearing-toward-which-tree = Azimut, proti kateremu se drevo nagiba in veter piha.
text-how-far-limbs-bend-down = Koliko se veje upognejo pod lastno težo.
text-size-of-full-grown-tree = Velikost odraslega drevesa z listi vred. Kar ni nastavljeno, ostane tako, kot je zraslo.
text-whether-size-is-applied = Ali se velikost upošteva.
text-from-ground-to-top = Od tal do vrha.
text-from-west-to-east-or = Od zahoda do vzhoda ali od severa do juga, kar je več. Če ni nastavljena, sledi višini.
text-crown-base = Začetek krošnje
text-height-of-lowest-foliage = Višina najnižjega listja.
text-several-trunks-that-grow-from = Več debel, ki rastejo iz enega panja.
text-whether-trunks-are-added = Ali se debla dodajo.
text-trunks = Debla
text-how-many-there-are = Koliko jih je.
text-angle-of-each-from-vertical = Kot vsakega od navpičnice pri vznožju.
text-realistic = Stvarno
text-as-it-would-look = Kot bi bilo videti v naravi
text-schematic = Shematsko
text-each-plants-crown-as-circle = Krošnja vsake rastline kot krog v barvi njene vrste
text-wireframe = Žično
text-edges-of-triangles = Robovi trikotnikov
text-level-of-detail = Raven podrobnosti
text-each-plant-by-level-of = Vsaka rastlina po ravni podrobnosti, s katero je izrisana
text-each-plant-by-its-age = Vsaka rastlina po starosti
text-vigour = Živost
text-each-plant-by-its-vigour = Vsaka rastlina po živosti, torej po ugodnosti rastišča
text-low = Nizka
text-fastest-meshes-only-for-nearest = Najhitreje: mreže le za najbližja drevesa in redka trava
text-medium = Srednja
text-for-machines-with-no-graphics = Za računalnike brez grafične kartice
text-high = Visoka
text-soft-shadows-that-sway-traced = Mehke sence, ki nihajo, sledenje svetlobi neba in odsevi
text-highest = Najvišja
text-meshes-and-single-trees-out = Mreže in posamezna drevesa še za polovico dlje
text-clear = Jasno
text-sun-and-scattered-cloud = Sonce in posamezni oblaki
text-overcast = Oblačno
text-closed-cover-of-cloud-and = Sklenjena oblačnost brez sončnih senc
text-mist = Megla
text-veiled-sun-and-mist-near = Zastrto sonce in megla pri tleh
text-snow = Sneg
text-sun-on-lying-snow = Sonce na snežni odeji

## Other labels and names

text-clear-cut-2 = Golosek
text-planting = Sadnja
text-shelterwood = Zastorna sečnja
text-fence = Ograja
text-wildfire = Požar
text-storm = Vihar
text-noise = Šum
text-valley-2 = Dolina
text-diamondsquare = Diamant-kvadrat
text-thermal = Termična erozija
text-hydraulic = Vodna erozija
text-incision = Vrezovanje
text-stem = Steblo
text-blade = Ploskev
text-body = Telo
text-along = Vzdolž
text-placement = Postavitev
text-schedule = Časovni potek
text-position = Položaj
text-index = Indeks
text-value = Vrednost
text-obstacle = Ovira
text-weber-penn = Weber-Penn
text-l-system = L-sistem
text-light-driven = Rast po svetlobi
text-components = Komponente
text-ratio-power = Tanjšanje
text-trunk = Deblo
text-level-1 = Raven 1
text-level-2 = Raven 2
text-level-3 = Raven 3
text-level-4 = Raven 4
text-level-5 = Raven 5
text-level-6 = Raven 6
text-level-7 = Raven 7
text-level-8 = Raven 8
text-stems = Drevesa
text-basal-area-2 = Temeljnica
text-dq = dg
text-top-height-2 = Zgornja višina
text-volume = Lesna zaloga
text-carbon = Ogljik
text-deadwood = Odmrli les
text-increment = Prirastek
text-canopy-cover = Zastor krošenj
text-planted = Posajeno
text-harvested = Posekano
text-died = Odmrlo
text-decayed = Razkrojeno
text-m-ha-yr = m³/ha/leto
text-crown-width = Širina krošnje
text-trunk-diameter = Premer debla
text-degree-days = stopinjski dnevi
text-share-of-demand-unmet = nepokriti delež potrebe
text-all-species = vse vrste
text-pinned = pripeta
text-this = ta
text-pinned-this = pripeta − ta
text-future = prihodnost A
text-future-b = prihodnost B
text-in = { $value } v A
text-in-b = { $value } v B
text-by-cover = po zastoru
text-by-count = po številu
text-grown = zraslo
text-standing = stoječe
text-harvested-2 = posekano
text-dead = odmrlo
text-decayed-2 = razkrojeno
text-ring-width = širina branike
text-crown-base-2 = začetek krošnje
text-temperature = temperatura
text-precipitation = padavine
text-age-2 = starost
text-shade-2 = senca
text-altitude-2 = nadmorska višina
text-slope-2 = naklon
text-moisture-2 = vlažnost
text-sun-2 = osončenost
text-wind-2 = veter
text-felling-2 = posek
text-fire-2 = ogenj
text-windthrow-2 = vetrolom
text-bark-beetles-2 = podlubniki
text-cold = mraz
text-drought = suša
text-harm-2 = škodljivost
text-tolerance-2 = dopustni odmik
text-optimum-2 = optimum
text-blossom = cvet
text-berries = jagode
text-catkins = mačice
text-cone-2 = storž
text-flower = cvet
text-x-east = x (vzhod)
text-y-north = y (sever)
text-distance = razdalja
text-azimuth = azimut
text-genus = rod
text-species-2 = vrsta
text-height-2 = višina
text-top = vrh
text-diameter-2 = premer
text-girth = obseg
text-status = stanje
text-census = popis
text-plot = ploskev
text-count-2 = število
text-longitude = zemljepisna dolžina
text-latitude-2 = zemljepisna širina
text-elevation-2 = nadmorska višina
text-year = leto
text-station = postaja
text-period = obdobje
text-scenario-2 = scenarij
text-terrain = teren
text-climate-station = vremenska postaja
text-colder = hladneje
text-warmer-2 = topleje
text-centimetres = centimetri
text-millimetres = milimetri
text-metres = metri
text-feet = čevlji
text-inches = palci
text-kelvins = kelvini
text-planting-2 = sadnja
text-storm-2 = vihar
text-wildfire-2 = požar
text-fence-2 = ograja
text-shelterwood-2 = zastorna sečnja
text-group-felling-2 = skupinska sečnja
text-planting-in-rows-2 = sadnja v vrstah
text-table-of-stems-2 = tabela dreves
text-climate-shift-2 = sprememba podnebja
text-jan = jan.
text-feb = feb.
text-mar = mar.
text-apr = apr.
text-may = maj
text-jun = jun.
text-jul = jul.
text-aug = avg.
text-sep = sep.
text-oct = okt.
text-nov = nov.
text-dec = dec.
text-january = januar
text-february = februar
text-march = marec
text-april = april
text-june = junij
text-july = julij
text-august = avgust
text-september = september
text-october = oktober
text-november = november
text-december = december

## Built-in species, landscapes and lessons

text-after-storm = po viharju
text-storm-flattens-spruce-plantation-replant = Vihar podre smrekov nasad. Naj za toplejše stoletje spet posadimo smreko ali mešanico?
text-altitude-belts = višinski pasovi
text-seeds-fall-alike-on-all = Semena enako padajo po vsej gori. Zakaj gozd na njej raste v pasovih?
text-clear-cut = golosek
text-half-of-old-beech-wood = Polovico starega bukovega gozda v letu 40 posekajo. Ali se vrne enak gozd?
text-invasion = invazija
text-few-maples-are-planted-in = V brezov gozd posadijo nekaj javorjev. Ali ga jih tako malo lahko prevzame?
text-light-and-gaps = svetloba in vrzeli
text-old-beech-forest-is-dark = Star bukov gozd je temen. Kako velika mora biti vrzel, da v njej zrastejo druga drevesa?
text-old-field = zaraščanje
text-field-is-left-to-itself = Njiva je prepuščena sama sebi. Kaj jo zavzame najprej in kaj jo obdrži?
text-self-thinning = samoredčenje
text-spruce-is-sown-far-too = Smreka je posejana veliko pregosto. Koliko jih med rastjo lahko ostane?
text-thinning-2 = redčenje
text-spruce-plantation-thinned-and-left = Smrekov nasad z redčenjem in brez njega. Kateri da več lesa in kateri zadrži več ogljika?
text-treeline = drevesna meja
text-mountain-above-davos-warms-by = Gora nad Davosom se ogreje za 3 °C. Kako visoko se gozd povzpne in kako hitro?
text-your-plot = vaša ploskev
text-bring-trees-that-you-have = Prinesite drevesa, ki ste jih izmerili, in poglejte svojo ploskev čez petdeset let.
text-alpine-valley = alpska dolina
text-from-lake-in-beech-forest = Od jezera v bukovem gozdu do vrha nad drevesno mejo, z umerjenim modelom in podnebjem Berna.
text-hills = gričevje
text-rolling-hills-and-small-streams = Valovito gričevje s potoki, s hrastom na prisojnih pobočjih in vrbo ob vodi.
text-island = otok
text-windswept-island-with-peak-ravines = Vetroven otok z vrhom, grapami in zavetrnimi zalivi.
text-lakes = jezera
text-northern-lake-country-pine-on = Severna jezerska pokrajina: bor na holmih, smreka pod njimi, breza in vrba na obrežjih.
text-valley = dolina
text-alpine-valley-with-lake-and = Alpska dolina z jezerom in reko, ki jo zarastejo grmovnice, javor, bukev in smreka.
text-acacia = akacija
text-umbrella-thorn-trunk-that-forks = Dežnikasta akacija: deblo, ki se pod ravnim vrhom vedno znova cepi. Weber-Pennovo drevo s cepitvami in ovojnico.
text-alder = jelša
text-black-alder-dark-stem-that = Črna jelša: temno deblo, ki sega do vrha ozke krošnje z vodoravnimi vejami; zelena je, dokler listi ne odpadejo.
text-apple = jablana
text-apple-low-spreading-orchard-tree = Jablana: nizko, košato sadno drevo s krivimi vejami, spomladi rožnato in belo od cvetja, jeseni polno rdečih plodov.
text-ash = jesen
text-european-ash-tall-pale-trunk = Veliki jesen: visoko, svetlo deblo in redka krošnja dvigajočih se vej s pernatimi listi, ki odpadejo zeleni.
text-aspen = trepetlika
text-aspen-slim-pale-trunk-under = Trepetlika: vitko, svetlo deblo pod ozko krošnjo okroglih listov. Weber-Pennovo drevo.
text-beech-2006 = bukev 2006
text-beech-of-zamuda-2006-as = Bukev, kot jo je objavil Zamuda (2006).
text-beech = bukev
text-european-beech-smooth-grey-trunk = Navadna bukev: gladko sivo deblo pod visoko, gosto kupolo.
text-birch = breza
text-silver-birch-slender-white-stem = Navadna breza: vitko belo deblo in zračna krošnja visečih vejic.
text-cherry = češnja
text-wild-cherry-domed-tree-with = Divja češnja: kupolasto drevo s progastim rdečerjavim lubjem. Pred olistanjem je bela od cvetja, julija pa ima rdeče plodove.
text-fern = praprot
text-shuttlecock-of-twice-divided-fronds = Lijak dvakrat pernatih listov: L-sistem, ki sam nariše svoje liste.
text-fir = jelka
text-silver-fir-grown-year-by = Navadna jelka, zrasla leto za letom glede na svetlobo: vretenca vodoravnih vej na enem ravnem deblu.
text-foxglove = naprstec
text-foxglove-made-of-components-rosette = Naprstec iz komponent: listna rozeta in enostranski grozd zvončkov, ki se odpirajo od spodaj navzgor.
text-hornbeam = gaber
text-european-hornbeam-short-fluted-grey = Navadni gaber: kratko, žlebasto sivo deblo, ki se razpre v gosto pahljačo tankih, strmih vej.
text-juniper = brin
text-common-juniper-dense-blue-green = Navadni brin: gost, modrozelen, pokončen grm suhih, odprtih rastišč.
text-larch = macesen
text-european-larch-straight-mast-with = Evropski macesen: ravno deblo z vodoravnimi, na koncu privzdignjenimi vejami in visečimi vejicami, jeseni zlat. Weber-Pennovo drevo.
text-lime = lipa
text-small-leaved-lime-grown-year = Lipovec, zrasel leto za letom glede na svetlobo.
text-maple = javor
text-norway-maple-rising-limbs-and = Ostrolistni javor: dvigajoče se veje in okrogla, gosta krošnja, ki jeseni zažari.
text-monopodial = monopodialno
text-l-system-tree-whose-trunk = Drevo iz L-sistema, katerega deblo se ob vsaki vejitvi nadaljuje naravnost.
text-oak = hrast
text-pedunculate-oak-short-massive-trunk = Dob: kratko, mogočno deblo in krive veje pod široko krošnjo.
text-palm = palma
text-coconut-palm-leaning-ringed-stem = Kokosova palma: nagnjeno, obročkasto steblo s šopom usločenih listov. Weber-Pennovo drevo.
text-pine = bor
text-scots-pine-long-bare-reddish = Rdeči bor: dolgo, golo, rdečkasto deblo in ploska, gručasta krošnja.
text-poplar = topol
text-lombardy-poplar-tall-narrow-column = Jagned: visok, ozek steber pokončnih vej.
text-reed = trst
text-common-reed-made-of-components = Navadni trst iz komponent: šop bilk z dvema vrstama listov in lati, ki se med zorenjem razprejo.
text-rowan = jerebika
text-rowan-small-tree-of-smooth = Jerebika: majhno drevo z gladkimi, strmimi debli in zračno krošnjo pernatih listov, jeseni škrlatna.
text-shrub = grmovnica
text-hazel-many-stemmed-bush-first = Leska: grm z več debli, ki prvi zavzame odprta tla.
text-spruce-2006 = smreka 2006
text-spruce-of-zamuda-2006-as = Smreka, kot jo je objavil Zamuda (2006).
text-spruce = smreka
text-norway-spruce-dark-spire-whose = Navadna smreka: temen stožec, katerega veje se spuščajo in na koncih privzdignejo.
text-stone-pine = cemprin
text-swiss-stone-pine-stout-stem = Cemprin: čokato deblo v gostem, topem stožcu modrozelenih čopov, ki sega skoraj do tal.
text-sunflower = sončnica
text-sunflower-made-of-components-florets = Sončnica iz komponent: cvetovi v košku stojijo v Fibonaccijevih spiralah in se odpirajo od roba navznoter.
text-sympodial = simpodialno
text-l-system-tree-whose-every = Drevo iz L-sistema, pri katerem se vsak poganjek konča z vejitvijo.
text-tajic = Tajić A
text-taji-s-2009-system-in = Sistem A (Tajić 2009) v Sylvinem zapisu, z listom na vsakem vršičku.
text-tajic-c = Tajić C
text-taji-s-2009-system-c = Sistem C (Tajić 2009) v Sylvinem zapisu, z listom na vsakem vršičku.
text-willow-2006 = vrba 2006
text-willow-of-zamuda-2006-as = Vrba, kot jo je objavil Zamuda (2006). Visi globoko pod tla.
text-willow = vrba
text-weeping-willow-arching-limbs-and = Vrba žalujka: usločene veje in zavese poganjkov, ki segajo do tal.

## The pages of the lessons

text-lesson-spruce-or-mixture-after = Smreka ali mešanica po viharju
text-lesson-in-year-70-storm = V letu 70 vihar podre smrekov nasad na 400 m. Prihodnost A znova zasadimo s smreko, prihodnost B pa s hrastom, bukvijo, jelko in smreko. V naslednjih petdesetih letih postane podnebje za 2 °C toplejše in za desetino bolj suho, v letu 140 pa pride drugi, šibkejši vihar. Naravne nasemenitve ni. Katera izbira je bila boljša?
text-lesson-what-to-do = Kaj storiti
text-lesson-1-type-69-into = 1. V polje **Leto** vnesite 69 in pritisnite Enter. Pritisnite **Korak** in se z gumbom **Hoja** sprehodite med debli.
text-lesson-2-press-orbit-and = 2. Pritisnite **Kroženje** in pojdite v leto 139. Nad grafikonom pritisnite **Lesna zaloga**. A je polna črta, B črtkana.
text-lesson-3-press-step-for = 3. Za drugi vihar pritisnite **Korak** in pojdite v leto 150. Pod **Več grafikonov …** izberite **Odmiranje**.
text-lesson-4-one-run-may = 4. Ena simulacija je lahko naključje. Odprite zavihek **Primerjava**, pritisnite **Zaženi** in spet poglejte grafikon **Lesna zaloga**.
text-lesson-what-happens = Kaj se zgodi
text-lesson-first-storm-throws-nearly = Prvi vihar podre skoraj vsa drevesa: visoka so in vitka, vsako, ki pade, pa izpostavi naslednje.
text-lesson-spruce-grows-faster-in = Smreka raste hitreje. V letu 139 ima približno 1,5-krat tolikšno lesno zalogo kot mešanica. Toda drugi vihar v smreki podre vsaj trikrat več lesa, podlubniki, ki se namnožijo v podrtih deblih, pa ga nato uničijo še več. Do leta 150 ima smreka manjšo zalogo kot pred viharjem, mešanica pa večjo. Mešanica tedaj zadržuje tudi več ogljika, saj imata hrast in bukev gostejši les.
text-lesson-rules-for-storm-and = Pravila za vihar in podlubnike so verjetna, niso pa prilagojena podatkom. Zaupajte smeri teh rezultatov, ne njihovi velikosti.
text-lesson-altitude-belts = Višinski pasovi
text-lesson-seeds-of-oak-beech = Semena hrasta, bukve in smreke enako padajo po vsej gori in vsako lahko vzklije na kateri koli višini. Zakaj torej odrasel gozd raste v pasovih? In kam se pasovi premaknejo, če se otopli?
text-lesson-1-under-species-open = 1. Na zavihku **Vrste** odprite razdelek **Ekologija** in primerjajte tri krivulje nadmorske višine s stolpci, ki kažejo, koliko terena je na posamezni višini.
text-lesson-2-under-view-set = 2. Na zavihku **Pogled** nastavite **Prikaz rastlin** na Shematsko in pojdite v leto 15, nato v leto 200.
text-lesson-3-click-near-foot = 3. Kliknite blizu vznožja in blizu vrha ter preberite ugodnost rastišča za vsako vrsto.
text-lesson-4-in-year-200 = 4. V letu 200 na zavihku **Dogodki** dodajte dogodek **Sprememba podnebja** za 1 °C. Nato pojdite v leto 350.
text-lesson-by-year-200-oak = Do leta 200 hrast zavzame vznožje, bukev sredino in smreka vrh. Semenu nič ne brani v napačen pas. Vendar tam raste malo počasneje, pogosteje odmre in ima manj moči kot sosede. V celem življenju te majhne slabosti odločijo.
text-lesson-degree-of-warming-makes = Stopinja otoplitve naredi vsako mesto podobno 154 m nižjemu, kar je polovica te gore. Do leta 350 hrast zavzame sredino, bukev pa vrh. Smreka nima kam višje in skoraj izgine. Vznožje je zdaj pretoplo za vse tri in je skoraj golo.
text-lesson-after-clear-cut = Po goloseku
text-lesson-in-year-40-eastern = V letu 40 vzhodno polovico bukovega gozda posekajo do zadnje mladice. Bukova semena padajo blizu starševskega drevesa, od zunaj pa jih ni. Ali se vrne enak gozd in po kateri poti?
text-lesson-1-go-to-year = 1. Pojdite v leto 39 in kliknite drevo na vzhodu. Pritisnite **Korak** in preberite, kaj se je z njim zgodilo.
text-lesson-2-press-play-and = 2. Pritisnite **Predvajaj** in opazujte posekano polovico. Kje stojijo prve bukve?
text-lesson-3-go-to-year = 3. Pojdite v leto 300 in pritisnite **Pripni**. Na zavihku **Dogodki** odprite golosek in nastavite **Delež poseka** na 0,9, da ostane vsaka deseta rastlina. Spet poglejte leto 120.
text-lesson-succession-starts-again-shrub = Sukcesija se začne znova. Poseko v letu 60 obvladujejo grmovnice, v letu 120 pa breza, saj so njihova semena takoj povsod. Bukev mora priti z roba sestoja, nekaj deset metrov v vsaki generaciji, in le eno seme od 200 pade dlje. Zato je ob robu pogosta že dolgo prej kot na drugi strani. Do leta 300 spet zavzame večino poseke.
text-lesson-with-one-plant-in = Če ostane vsaka deseta rastlina, ima bukev semenjake po vsej poseki in jo spet obvladuje že leta 120. Kakšen bo gozd po motnji, je odvisno od tega, kaj jo preživi.
text-lesson-invasion = Invazija
text-lesson-in-year-30-someone = V letu 30 nekdo sredi brezovega gozda posadi majhen gaj javorjev. Drugega javorjevega semena ni nikoli. Ali lahko dva ducata dreves zavzameta šestnajst hektarjev? Koliko časa bi imel gozdar, da to opazi?
text-lesson-1-under-view-set = 1. Na zavihku **Pogled** nastavite **Prikaz rastlin** na Shematsko. Pojdite v leto 100. Bi vas skrbelo?
text-lesson-2-press-play-and-watch = 2. Pritisnite **Predvajaj** ter opazujte rob javorjev in grafikon **Zastor**. Poskusite tudi **Log**.
text-lesson-3-go-to-year-200 = 3. Pojdite v leto 200 in pritisnite **Pripni**. Na zavihku **Vrste** odprite razdelek **Ekologija**, izberite javor in nastavite **Blizu starša** na 0,7, da tri semena od desetih padejo daleč.
text-lesson-4-press-revert-and = 4. Pritisnite **Povrni** in poskusite invazijo ustaviti z dogodkom **Golosek** na zavihku **Dogodki**. Kdaj je prepozno?
text-lesson-for-long-time-hardly = Dolgo skoraj nič: v letu 100 ima javor manj kot dvajsetino zastora. Vendar živi dlje od breze, zato zmaga, kjer se srečata, in se širi kot fronta. V letu 200 obvladuje sredino, breza pa še obrobje, do leta 300 pa zavzame večino gozda.
text-lesson-front-gains-ground-only = Fronta napreduje le vzdolž svojega roba. Semena, ki padejo daleč, osnujejo nove gaje, vsakega s svojim robom, in do leta 200 ima javor vsaj za polovico več zastora. Invazivno vrsto je poceni ustaviti le, dokler se zdi neškodljiva.
text-lesson-light-and-gaps-in = Svetloba in vrzeli v starem bukovem gozdu
text-lesson-beech-casts-deep-shade = Bukev meče globoko senco, njene mladice pa prenesejo več sence kot javorjeve ali brezove. V letu 120 v bukovem gozdu izsekamo dve vrzeli, eno široko 12 m in drugo 60 m. Seme vseh treh vrst prihaja od zunaj. Kaj zraste v vsaki?
text-lesson-1-type-119-into = 1. V polje **Leto** vnesite 119 in pritisnite Enter. Odprite zavihek **Meritve** in pritisnite **Pokaži profil**. To je modri pas s strani, pod njim pa je svetloba pri tleh.
text-lesson-2-press-step-and = 2. Pritisnite **Korak** in poglejte svetlobo v obeh vrzelih. Gumb **Svetloba** jo pokaže od zgoraj.
text-lesson-3-go-to-year-150 = 3. Pojdite v leto 150 in spet poglejte profil.
text-lesson-4-press-draw-plot = 4. Pritisnite **Nariši ploskev**, povlecite jo v veliki vrzeli in pritisnite **Pokaži tabelo**.
text-lesson-5-click-young-tree = 5. Kliknite mlado drevo in preberite, kaj ga zavira. Pritisnite **Branike**.
text-lesson-6-under-events-open = 6. Na zavihku **Dogodki** odprite golosek in nastavite **Višje od** na 0, da odstranite tudi mladje. Kdo zmaga zdaj?
text-lesson-under-closed-canopy-floor = Pod sklenjenimi krošnjami dobijo tla približno 5 % polne svetlobe. Tam čakajo bukove mladice, večinoma nižje od metra, breze pa skoraj ni.
text-lesson-small-gap-gets-less = Majhna vrzel dobi manj kot petino polne svetlobe, saj so drevesa okoli nje visoka 40 m. Breza je ne more izkoristiti. Sredina velike vrzeli dobi skoraj polno svetlobo. Breza se tam nasemeni, a imajo bukve, ki so čakale, prednost in v letu 150 predstavljajo večino dreves nad 5 m. Če odstranimo tudi te, je večina brez.
text-lesson-so-light-demanding-species = Svetloljubne vrste torej potrebujejo veliko vrzel, in to tako, ki je bukev še ni zapolnila. Gozdar, ki želi bukev, sestoj odpira počasi in varuje mladje.
text-lesson-old-field = Zaraščanje njive
text-lesson-farmer-gives-up-sixteen = Kmet opusti šestnajst hektarjev. Veter prinaša semena grmovnic, breze in bukve, tla pa ustrezajo vsem trem. Katera vrsta bo njivo obvladovala čez 20, 75 in 250 let? Zapišite svojo napoved.
text-lesson-1-press-play-and = 1. Pritisnite **Predvajaj** in opazujte grafikon **Zastor**. Z vlečenjem po časovnici se premikate nazaj in naprej.
text-lesson-2-go-to-year = 2. Pojdite v leto 35, s koleščkom približajte in kliknite grm. (Laže jih najdete z nastavitvijo **Pogled › Prikaz rastlin › Shematsko**.) Je dominiran in kdo ga dominira? Nato pojdite dvajset let naprej in preberite, kako je odmrl.
text-lesson-3-go-to-year-250 = 3. Pojdite v leto 250 in pritisnite **Pripni**. Na zavihku **Vrste** odprite razdelek **Ekologija**, izberite bukev in pod krivuljami nastavite **Življenjska doba** na 100. Ali še vedno zmaga?
text-lesson-shrub-holds-most-of = V letu 20 imajo največ zastora grmovnice, v letu 75 breza in v letu 250 bukev. Vrstni red sledi zrelosti: grmovnice semenijo pri 4 letih, breza pri 10 in bukev pri 30, zato najhitrejša prva zapolni njivo.
text-lesson-who-stays-is-another = Kdo ostane, pa je drugo vprašanje. Kjer se krošnji srečata, zmaga rastlina z več moči, moč pa raste z življenjsko dobo vrste. Bukev, ki je našla vrzel, preživi breze okoli sebe in zasenči njihov podmladek. Z življenjsko dobo 100 let to prednost izgubi in breza njivo v letu 250 še obvladuje. Bolje gre tudi grmovnicam: moč se meri glede na najdaljšo življenjsko dobo med vsemi, več moči pa pomeni več semena.
text-lesson-self-thinning = Samoredčenje
text-lesson-spruce-is-sown-at = Smreko posejemo z gostoto 20.000 na hektar, novih semen pa ni. Ko rastline rastejo, se dotaknejo in šibkejše odmrejo. Ali obstaja pravilo, koliko jih lahko ostane? In ali bi redkejša setev na koncu dala manj dreves?
text-lesson-1-choose-self-thinning = 1. Izberite grafikon **Samoredčenje** in pritisnite **Predvajaj**. Čas teče od desno spodaj proti levo zgoraj. Naklon preberite v legendi.
text-lesson-2-go-to-year-100 = 2. Pojdite v leto 100, zapišite si število rastlin na hektar in pritisnite **Pripni**.
text-lesson-3-under-events-open = 3. Na zavihku **Dogodki** odprite sadnjo in nastavite **Gostota** na 2000. Primerjajte krivulji.
text-lesson-4-look-at-clumping = 4. Poglejte grafikon **Gručavost**. Kako so razmeščene preživele rastline?
text-lesson-once-stand-has-closed = Ko se sestoj sklene, se giblje po premici z naklonom −3/2. Površina, ki jo rastlina zavzema, raste s kvadratom njene velikosti, masa pa s kubom. Če rastline zapolnijo tla, je njihovo število sorazmerno velikosti na potenco −2, masa pa zato številu na potenco −3/2.
text-lesson-thinner-sowing-grows-freely = Redkejša setev raste prosto, dokler ne doseže iste premice, nato pa ji sledi. Obe imata v letu 100 približno 110 dreves na hektar. Hopkinsov indeks pade z 1 na približno tretjino: tekmovanje je naključno razmestitev spremenilo v enakomerno.
text-lesson-thinning-timber-and-carbon = Redčenje, les in ogljik
text-lesson-spruce-is-planted-on = Na 2,6 ha posadimo smreko, 2500 dreves na hektar. Gozdar bi se vračal vsakih deset let in jih nekaj posekal. Ali tako zraste več lesa? In ali je to bolje za podnebje? Isti sestoj boste vzgojili dvakrat, drugega ob drugem, redčili pa le enega. Naravne nasemenitve ni.
text-lesson-1-type-30-into = 1. V polje **Leto** pod pogledom vnesite 30 in pritisnite Enter. Krošnje so se sklenile.
text-lesson-2-open-compare-on = 2. Na levi odprite zavihek **Primerjava** in pritisnite **Razveji v letu 30**. Zdaj sta prihodnosti dve, urejate pa B.
text-lesson-3-open-events-and = 3. Odprite zavihek **Dogodki** in pritisnite **Redčenje**. Nastavite **Ostane temeljnice** na 35 in označite **Ponavljaj**. Temeljnica je presek vseh debel na hektarju.
text-lesson-4-press-play-or = 4. Pritisnite **Predvajaj** ali v polje **Leto** vnesite 100. Na grafikonu je A polna črta, B črtkana.
text-lesson-5-in-year-100 = 5. V letu 100 nad grafikonom pritisnite **Sestojna tabela**. Katera prihodnost ima debelejša drevesa? To pove stolpec dg, srednji premer.
text-lesson-6-choose-wood-balance = 6. Pod **Več grafikonov …** izberite **Bilanca lesa** in pritisnite **Veliko**. Koliko je zraslo v vsaki prihodnosti in kje je to zdaj? Kar je odmrlo, je vsota **odmrlo** in **razkrojeno**.
text-lesson-7-choose-carbon-and = 7. Izberite **Ogljik** in pritisnite **Razlika**. Kateri gozd ga zadržuje več?
text-lesson-thinning-does-not-grow = Z redčenjem ne zraste več lesa: do leta 100 ga v redčenem sestoju zraste približno desetino manj. Redčenje prirastek usmeri na manj dreves. Njihov srednji premer je nad 60 cm, v primerjavi s približno 45 cm, višja pa niso.
text-lesson-it-does-give-more = Da pa več uporabnega lesa. Sestoj, ki ga pustimo pri miru, se redči sam in več kot 40 % vsega njegovega lesa odmre v gozdu. V redčenem sestoju ga odmre manj kot desetina, več kot polovico pa posekamo. Posek in stoječa drevesa skupaj znašajo približno 1600 m³/ha, v primerjavi s 1000 do 1100.
text-lesson-stand-that-is-left = Neredčeni sestoj zadržuje v živih drevesih približno 1,5-krat toliko ogljika in nekajkrat več odmrlega lesa. Model poseku ne sledi v hiše, papir ali peči in ne pozna ogljika v tleh, zato ne more povedati, kaj je bolje za podnebje. Kaj bi še morali vedeti?
text-lesson-treeline-under-3-c = Drevesna meja pri otoplitvi za 3 °C
text-lesson-forest-grows-up-mountain = Gozd raste po gori v podnebju Davosa tako visoko, kot so poletja dovolj topla. Od leta 200 se prihodnost B v osemdesetih letih ogreje za 3 °C, prihodnost A pa ostane enaka. Poleti je zrak na vsakih 100 m višine hladnejši za približno 0,6 °C. Kako visoko bi se morala drevesna meja povzpeti in ali otoplitev dohaja?
text-lesson-1-type-200-into = 1. V polje **Leto** vnesite 200 in pritisnite Enter. Z miško pokažite na najvišje rastoča drevesa in levo spodaj preberite njihovo nadmorsko višino.
text-lesson-2-click-ground-above = 2. Kliknite tla nad njimi in preberite, zakaj tam ne raste nobena vrsta.
text-lesson-3-go-to-year-280 = 3. Pojdite v leto 280, ko se ogrevanje konča, in poiščite drevesno mejo v prihodnosti B. Nato pojdite v leto 400.
text-lesson-4-choose-carbon-above = 4. Nad grafikonom izberite **Ogljik** in pritisnite **Razlika**.
text-lesson-trees-of-5-m = Drevesa, visoka 5 m, segajo do približno 2100 m in v prihodnosti A tam ostanejo. Macesen in cemprin segata višje od smreke.
text-lesson-three-degrees-are-worth = Tri stopinje ustrezajo približno 500 m in do leta 400 se drevesna meja v prihodnosti B povzpne približno za toliko. Vendar zaostaja. V letu 280 mladice skoraj dosežejo novo mejo, 5 m visoka drevesa pa so še več kot 100 m pod njo, saj v mrazu rastejo počasi. Gozd nato še naprej kopiči ogljik in ga v letu 400 zadržuje nekajkrat več kot v prihodnosti A.
text-lesson-model-has-soil-everywhere = V modelu so tla povsod, seme prihaja iz bližine, živine in plazov pa ni. Prave drevesne meje se dvigajo počasneje.
text-lesson-your-own-plot-in = Vaša ploskev čez petdeset let
text-lesson-measure-trees-on-plot = Izmerite drevesa na ploskvi s stranico vsaj 30 m in poglejte, kaj bo z njimi. Potrebujete tabelo z vrstico za vsako drevo in stolpci **x** in **y** (metri od vogala), **species** (vrsta) in **dbh** (premer v centimetrih na višini 1,3 m). Višine pomagajo, a jih lahko izpustite.
text-lesson-1-under-climate-choose = 1. Na zavihku **Podnebje** izberite najbližjo postajo ali vnesite povprečno temperaturo in padavine svojega kraja.
text-lesson-2-drop-your-table = 2. Spustite svojo tabelo na okno. V predogledu preverite stolpce in karto ter dodajte drevesa.
text-lesson-3-open-measure-press = 3. Odprite zavihek **Meritve**, pritisnite **Nariši ploskev** in jo povlecite okoli svojih dreves. Pritisnite **Pokaži tabelo** in primerjajte temeljnico s svojim izračunom.
text-lesson-4-type-50-into = 4. V polje **Leto** vnesite 50 in pritisnite Enter. Katerih dreves ni več? Vrnite se, kliknite eno in pojdite naprej, da preberete, zakaj.
text-lesson-5-open-compare-and = 5. Odprite zavihek **Primerjava** in pritisnite **Zaženi**, da vidite, koliko od tega je naključje.
text-lesson-6-go-back-to = 6. Vrnite se v leto 0, odprite zavihek **Odkazilo** in ploskev preredčite po svoji presoji. Pritisnite **Opazuj 30 let**.
text-lesson-that-depends-on-your = To je odvisno od vaše ploskve. V sklenjenem sestoju bukve in smreke srednjih let ostane po petdesetih letih manj izmerjenih dreves, ta pa so debelejša. Tanke bukve odmirajo pogosteje od debelih. Katera drevesa odmrejo, se od semena do semena razlikuje, zato bolj zaupajte podatkom sestoja kot usodi posameznega drevesa.
text-lesson-land-round-your-plot = Teren okoli vaše ploskve je na začetku gol in se zapolni z mladimi drevesi iz semena. Zato berite podatke ploskve in ne vsega območja. Če lahko, izmerite še pas okoli dela, ki vas zanima, in ploskev narišite znotraj njega.

## Notes and errors

text-is-but-must-lie-between = je { $age }, ležati pa mora med `maturity` ({ $least }) in `life_span` ({ $most })
text-line-column-of-grammar = vrstica { $line }, stolpec { $column } gramatike: { $problem }
text-word-grows-too-long-at = beseda postane pri globini { $a } predolga; največja možna globina je { $fits }
text-grid-is-cells-so-it = mreža ima { $columns } × { $rows } celic, zato je prazna
text-heights-do-not-fill-rows = višine ({ $heights }) ne zapolnijo vrstic dolžine { $columns }
text-cell-is-m-but-must = celica meri { $a } × { $b } m, meriti pa mora od 1 mm do 1000 km
text-every-cell-is-marked-as = vse celice so označene kot prazne
text-heights-run-from-to-m = višine segajo od { $min_m } do { $max_m } m, kar ni teren; ali vrednost za manjkajoče podatke ni navedena?
text-grids-corner-cell-size-or = vogal, velikost celice ali zemljepisna širina mreže ni mesto na karti
text-growth-area-must-have-size = območje rasti { $a },{ $b },{ $c },{ $d } mora imeti velikost in ležati na terenu, ki je širok { $e } m in meri { $f } m od juga do severa
text-plants-do-not-agree-with = rastline se ne ujemajo z vrstami, območjem rasti in podatki simulacije
text-strands-leaves-per-twig-makes = `strands` × `leaves_per_twig` da { $leaves } listov, drevo pa jih ima lahko { $limit }
text-tree-has-too-many-it = drevo je preveliko ({ $part }); ima lahko { $max_segments } odsekov in { $max_leaves } listov
text-grammar-is-longer-than-limit = gramatika je daljša od meje { $a } KB
text-tree-would-have-too-many = drevo bi imelo preveč odsekov: do leta { $year } od { $years } jih je naredilo { $shoots }; dajte mu manj let, daljše odseke ali več senčenja
text-grid-is-cells-and-limit = mreža ima { $columns } × { $rows } celic, meja pa je { $limit }; obrežite jo ali prevzorčite
text-side-of-growth-area-is = stranica območja rasti presega mejo { $limit_m } m
text-after-year-there-would-be = po letu { $year } bi število rastlin preseglo mejo { $limit }; izberite manjše območje rasti ali manj razploda, semenskega dežja ali sadnje
text-after-year-forests-plants-and = po letu { $year } bi rastline in semena gozda ({ $plants }) potrebovali približno { $needed_mb } MB pomnilnika, ki ga ni; izberite manjše območje rasti
text-there-are-species-and-limit = vrst je { $count }, meja pa je { $limit }
text-year-is-past-limit-of = leto { $year } je čez mejo { $limit }
text-open-brackets = odprti oklepaji
text-segments-and-corners = odseki in oglišča
text-or-basal-area-must-say = ali `basal_area` mora povedati, koliko ostane
text-is-empty-but-must-name = je prazno, navajati pa mora vrsto
text-table-of-stems = Tabela dreves
text-plants-from-table-with-row = Rastline iz tabele, ki ima vrstico za vsako drevo.
text-climate-shift = Sprememba podnebja
text-target-diameter = Ciljni premer
text-group-felling = Skupinska sečnja
text-planting-in-rows = Sadnja v vrstah
text-is-0-but-must-be = je 0, biti pa mora vsaj 1
text-is-given-but-happens-only = je podano, a se `{ $name }` zgodi le enkrat
text-needs-every = potrebuje `every`
text-is-which-is-before-events = je { $until }, kar je pred letom dogodka ({ $a })
text-is-for-felling-and-thinning = je za `Felling` in `Thinning`, ne za `{ $name }`
text-is-no-number-of-ecology = ni parameter ekologije; najbližji je `{ $nearest }`
text-must-be-as-many-as = jih mora biti toliko kot vrst
text-is-but-there-are-only = je { $species }, vseh pa je le { $count }
text-must-have-place-and-width = mora imeti mesto ter širino in višino nad nič
text-has-dabs-and-limit-is = ima preveč potez čopiča ({ $a }), meja pa je { $b }
text-has-dab-which-needs-place = ima potezo ({ $x }; { $y }; { $radius }), ki potrebuje mesto in polmer nad nič
text-has-number-which-is-no = ima število { $number }, ki ni ne mesto ne kot
text-is-m-long-but-must = meri { $length_m } m, meriti pa mora od 1 do { $max_coordinate_m } m
text-is-but-must-be-above = je { $a }, biti pa mora nad 0 in največ { $max_width_m }
text-is-but-must-be-from = je { $year }, biti pa mora med letom razvejitve in { $last_year }
text-is-empty-but-must-name-file = je prazno, navajati pa mora datoteko
text-is-but-must-be-above-zero = je { $metres }, biti pa mora nad nič
text-is-but-must-be-from-0 = je { $year }, biti pa mora od 0 do { $last_year }
text-is-but-must-be-from-to = je { $value }, biti pa mora od { $low } do { $high }
text-needs-at-least-one-point = potrebuje vsaj eno točko
text-has-point-but-both-numbers = ima točko ({ $x }; { $y }), obe števili pa morata biti znotraj ±{ $a }
text-has-x-after-x-but = ima x = { $a } za x = { $b }, točke pa morajo iti od leve proti desni
text-is-but-must-be-from-0-to = je { $a }, biti pa mora od 0 do 1
text-is-but-must-be-from-1 = je { $month }, biti pa mora od 1 do 13
text-is-m-which-is-above = je { $a } m, kar je nad `highland` ({ $b } m)
text-image-is-blank-silhouette-is = slika je prazna; silhueta je temna oblika na svetlem ozadju ali neprosojna na prosojnem
text-image-is-noisy-with-no = slika je šumna in na njej ni ene same oblike; silhueta je ena temna oblika na enotnem svetlem ozadju ali neprosojna na prosojnem
text-shape-runs-off-both-sides = oblika sega čez oba robova slike; silhueta potrebuje okoli sebe enotno ozadje, zato drevo izrežite ali pa fotografijo obrišite v oknu
text-shape-is-too-small-it = oblika je premajhna: visoka mora biti vsaj { $least_pixels } slikovnih točk in desetino slike
text-outline-is-times-as-wide = razmerje med širino in višino obrisa je { $aspect }, pri drevesu pa mora biti od { $a } do { $b }
text-has-more-than-components-or = ima več kot { $max_components } komponent ali { $max_links } povezav
text-is-name-of-two-components = je ime dveh komponent
text-did-you-mean = ; ste mislili `{ $name }`?
text-links-to-which-is-no = se povezuje z `{ $a }`, kar ni komponenta{ $b }
text-bears-itself-without-end-give = brez konca nosi samo sebe ({ $a }); eni od teh povezav dodajte `depth`
text-is-not-finite-number = ni končno število
text-is-fixed-for-life-so = je stalno vse življenje, zato ne sprejme `by_age` ali `times`
text-is-more-than-components-from = je več kot { $max_nesting } komponent od korena; zmanjšajte kak `depth`
text-inherits-which-nothing-between-it = deduje `{ $name }`, česar nič med njo in korenom ne določa
text-is-repeated-too-often-graph = se prevečkrat ponovi: graf bi naredil več kot { $a } delov; zmanjšajte kak `count` ali `depth` nad njo
text-graph-of-stems-blades-bodies = Graf stebel, ploskev, teles in množilnikov: za zelišča, cvetove in plodove.
text-node-of-graph = Vozlišče grafa.
text-factor-over-time-since-component = Faktor glede na čas od začetka rasti komponente.
text-factor-over-position-along-stem = Faktor glede na položaj vzdolž stebla, ki jo nosi.
text-factor-over-copies-of-nearest = Faktor po kopijah najbližjega množilnika, od prve do zadnje.
text-factor-over-rounds-of-nearest = Faktor po ponovitvah najbližje rekurzije.
text-value-that-components-further-from = Vrednost, ki jo lahko podedujejo komponente dlje od korena.
text-is-but-must-be-0 = je { $a }, biti pa mora vsaj 0
text-number-or-fields-such-as = število ali polja, kot so (value: 1.0, variation: 0.2)
text-has-and-limit-is = jih ima { $a }, meja pa je { $b }
text-this-is-nested-more-than = to je gnezdeno več kot { $max_nesting } ravni globoko
text-number-or-name = število ali ime
text-is-no-parameter-of-this = `{ $name }` ni parameter tega pravila in ni določeno; najbližje ime je `{ $nearest }`
text-letter-or-sign = črka ali znak
text-symbol-may-have-arguments =
    simbol ima lahko največ { $max_arguments } { $max_arguments ->
         [one] argument
         [two] argumenta
         [few] argumente
        *[other] argumentov
    }
text-this-closes-no = ta `]` ne zapira nobenega `[`
text-this-is-never-closed = ta `[` ni nikoli zaprt
text-this-comes-to = to znaša { $value }
text-name-of-parameter = ime parametra
text-there-are-two-parameters = parametra `{ $name }` sta dva
text-rule-rewrites-one-symbol-write = pravilo prepiše en simbol; kontekst zapišite kot `A < B > C`
text-bracket-cannot-be-rewritten = oklepaja ni mogoče prepisati
text-arrow = puščica
text-probability-cannot-be-below-zero = verjetnost ne more biti pod nič
text-end-of-line = konec vrstice
text-there-is-no-axiom-add = aksioma ni; dodajte vrstico z začetno besedo
text-every-line-but-axiom-is = vsaka vrstica razen aksioma je pravilo in potrebuje puščico, kot v `A -> F[+A]A`
text-argument-here-comes-to = eden od argumentov tu znaša { $value }
text-is-not-number = `{ $word }` ni število
text-line-ends-where-should-come = vrstica se konča, pričakovano pa je: { $expected }
text-stands-where-should = tu stoji `{ $found }`, pričakovano pa je: { $expected }
text-at-this-depth-word-draws = pri tej globini beseda ne nariše ničesar; potrebuje `F`
text-strand-tree = Žilno drevo
text-has-levels-but-must-have =
    ima { $a } { $a ->
         [one] raven
         [two] ravni
         [few] ravni
        *[other] ravni
    }, imeti pa jih mora od 1 do { $b }
text-gives-no-trunk-it-needs = ne da debla; število, dolžina in čokatost morajo biti nad nič
text-has-more-than-entries = ima več kot { $a } vnosov
text-must-have-from-2-to = mora imeti od 2 do { $max_points } točk (višina, polmer), ki obsegajo nekaj višine in nekaj polmera, in nobenega polmera pod 0
text-has-entries-and-limit-is = ima preveč vnosov ({ $a }), meja pa je { $max_edits }
text-is-in-edit-but-must = je v spremembi { $number } enako { $value }, biti pa mora od { $a } do { $b }
text-has-no-years = nima nobenega leta
text-is-in-month-but-must = je v enem od mesecev { $value }, biti pa mora od { $low } do { $high }
text-degrees-fahrenheit = stopinje Fahrenheita
text-tenths-of-degree = desetinke stopinje
text-head-column-t-c = stolpec poimenujte `t_c`
text-subtract-273-15-or-head = odštejte 273,15 ali stolpec poimenujte `t_k`
text-convert-them-to-c-or = jih pretvorite v °C ali stolpec poimenujte `t_f`
text-divide-them-by-10 = jih delite z 10
text-tenths-of-millimetre = desetinke milimetra
text-mm-day = mm na dan
text-metres-day = metri na dan
text-kg-m-second = kg/m² na sekundo
text-mm-year = { $a } ({ $mm } mm na leto)
text-check-its-unit = preverite enoto
text-its-unit-may-be = možna enota: { $units }
text-precipitation-adds-up-to-mm = padavin je skupaj { $a } mm na leto, kar je { $verdict }; { $guess }
text-temperatures-are-converted-from-as = temperature so pretvorjene iz enote, ki jo navaja glava ({ $a })
text-precipitation-is-converted-from-as = padavine so pretvorjene iz enote, ki jo navaja glava ({ $a })
text-but-it-is-read-as = { $a }, vendar so prebrane, kot so zapisane
text-has-mm-of-precipitation-where = leto { $year } ima { $mm } mm padavin, običajno leto pa { $median_mm }; preverite vrednosti in enoto
text-series-has-only-year-so =
    niz obsega le { $years } { $years ->
         [one] leto
         [two] leti
         [few] leta
        *[other] let
    }, zato se isto vreme ponavlja; tabela dolgoletnih povprečij brez stolpca let se spreminja naključno
text-table-speaks-of-altitude-of = tabela omenja nadmorsko višino { $stated_m } m, upošteva pa se za povprečno višino območja rasti, { $assumed_m } m; višino postaje podajte z nastavitvijo { $a }
text-no-line-has-headings-month = nobena vrstica nima glav `month`, `t_c` in `p_mm`; tabela se začne z `{ $a }`. Te glave postavite nad vrstice mesecev
text-there-is-no-column-for = ni stolpca `{ $wanted }` ({ $meaning }); stolpci so: { $a }
text-two-columns-are-headed-keep = dva stolpca imata glavo `{ $heading }`; v datoteki naj bo ena postaja in eno obdobje
text-is-not-month-write-1 = `{ $a }` ni mesec; zapišite 1 do 12, ime meseca ali v vsaki vrstici datum, kot je 1961-07
text-is-not-year-for-normals = `{ $a }` ni leto; pri dolgoletnih povprečjih stolpec let izpustite
text-value-of-is-missing-every = vrednost `{ $heading }` manjka; potrebuje jo vsak mesec
text-value-is-missing-from-this = v tej vrstici manjka vrednost, iz presledkov pa ni razvidno, katera
text-is-which-is-code-for = `{ $heading }` je { $value }, kar je šifra za manjkajočo vrednost; vpišite izmerjeno ali ocenjeno
text-missing-year-needs-all-twelve = manjka: { $a }; leto potrebuje vseh dvanajst mesecev
text-is-repeated-from-line = ponovi se iz vrstice { $first_line }: { $a }; { $b }
text-there-is-gap-in-years = v letih je vrzel: letu { $before } sledi { $after }; zapolnite jo ali obdržite leta na eni strani
text-table-holds-several-s-here = v tabeli je več različnih vrednosti ({ $kind }): tu `{ $a }`, v vrstici { $first_line } pa `{ $b }`; obdržite vrstice ene
text-temperature-of-is-no-months = temperatura { $value } ni mesečno povprečje v enoti { $a }; zdi se, da je enota stolpca { $b }, zato { $c }
text-temperature-of-c-is-no = temperatura { $celsius } °C ni mesečno povprečje; preverite vrednost in enoto
text-precipitation-is-but-cannot-be = padavine so { $value }, a ne morejo biti negativne; če to označuje manjkajočo vrednost, vpišite izmerjeno ali ocenjeno
text-mm-is-more-precipitation-than = { $mm } mm je več padavin, kot jih je kdaj padlo v enem mesecu; preverite vrednost in enoto
text-is-but-standard-deviation-must = `{ $heading }` je { $value }, standardni odklon pa mora biti od 0 do { $limit }
text-give-each-months-total-in = { $a }. Podajte mesečne vsote v mm; za pravo puščavo namesto tabele vnesite povprečno temperaturo in padavine
text-too-little-rain-for-any = premalo dežja za kakršen koli gozd
text-give-each-months-total-in-mm = { $a }. Podajte mesečne vsote v mm
text-more-rain-than-falls-at = več dežja, kot ga pade pri takih temperaturah
text-keep-one-row-month-of = obdržite eno vrstico na mesec, za eno postajo
text-keep-rows-of-one-station = obdržite vrstice ene postaje in enega obdobja, za niz let pa dodajte stolpec `year`
text-land-is-like-needles-with = teren je ves v konicah, s povprečnim naklonom { $mean_slope_degrees }°; če so enote napačne, nastavite { $cell_size } ali { $height_scale }
text-land-is-flat-rising-m = teren je raven, saj se na { $width_m } m dvigne za { $relief_m } m; če so enote napačne, nastavite { $height_scale } ali { $cell_size }
text-height-is-taken-to-mean = višina { $value } se šteje za manjkajoč podatek, čeprav datoteka tega ne navaja
text-file-gives-no-cell-size = datoteka ne navaja velikosti celice, zato je privzeta { $cell_m } m; za drugo nastavite { $cell_size }
text-file-names-no-unit-and = datoteka ne navaja enote, zato se koordinate štejejo za stopinje zemljepisne dolžine in širine; sicer nastavite { $cell_size }
text-file-names-no-unit-and-its = datoteka ne navaja enote, zato se koordinate štejejo za metre; sicer nastavite { $cell_size }
text-file-says-degrees-but-its = datoteka navaja stopinje, a so koordinate zunaj Zemlje, zato se štejejo za metre; sicer nastavite { $cell_size }
text-file-says-it-is-projected = datoteka navaja projekcijo, a so koordinate smiselne le kot stopinje in se tako tudi štejejo; sicer nastavite { $cell_size }
text-file-gives-no-height-scale = datoteka ne navaja merila višin, zato vsaka stopnja sive pomeni { $step_m } m; sicer nastavite { $height_scale }
text-map-is-in-feet-and = karta je v čevljih, višine pa nimajo enote, zato se tudi te štejejo za čevlje; sicer nastavite { $height_scale }
text-name-does-not-say-where = ime ne pove, kje list leži, zato je postavljen na 45° S, 0° V; poimenujte ga po zgledu N44W072.hgt
text-image-is-in-colour-and = slika je barvna in kot višina se šteje njena svetlost; višinska karta naj bo siva
text-heights-make-smooth-land-only = višine dajo gladek teren le, če je višji bajt prvi, in so tako tudi prebrane
text-file-has-several-bands-and = datoteka ima več kanalov, kot višine se šteje prvi
text-files-y-scale-is-negative = merilo y v datoteki je negativno, zato se prva vrstica šteje za južno, kot določa GeoTIFF; GDAL jo šteje za severno, zato preverite, da teren ni zrcaljen
text-colours-are-decoded-as-heights = barve so dekodirane kot višine v zapisu { $encoding }
text-path-is-taken-as-web = pot se šteje za povečavo, stolpec in vrstico ploščice spletne karte, kar določa njeno mesto in velikost celice
text-is-in-no-known-form = { $a } ni v nobeni znani obliki koordinatnega sistema in se ne uporabi
text-heights-are-read-from = višine so prebrane iz { $a }
text-tiles-are-joined-into-one =
    v en teren { $count ->
         [one] je združen
         [two] sta združena
         [few] so združeni
        *[other] je združenih
    } { $count } { $count ->
         [one] list
         [two] lista
         [few] listi
        *[other] listov
    }
text-tiles-leave-of-their-rectangle = listi pustijo { $a } % svojega pravokotnika nepokritega; tam ni podatkov
text-files-mask-is-of-kind = maske te vrste ni mogoče prebrati; če želite maskirane celice izpustiti, datoteko pretvorite z { $a }
text-cell-size-is-but-must = velikost celice je { $a }, biti pa mora nad nič
text-height-scale-is-but-must = merilo višin je { $a }, biti pa mora nad nič
text-it-does-not-begin-as = ne začne se kot datoteka .{ $extension }, ampak je videti kot { $seems }; morda je poškodovana ali napačno poimenovana
text-it-holds-no-elevation-file = ne vsebuje datoteke z višinami. Sylva bere { $a }
text-with-this-tile-terrain-passes = s tem listom teren preseže mejo { $a } milijonov celic; odprite manj listov
text-tiles-lie-so-far-apart = listi ležijo tako daleč narazen, da obsegajo { $columns } × { $rows } celic; odprite le sosednje
text-it-does-not-say-where = ne navaja, kje leži, zato ga ni mogoče združiti z drugimi listi; odprite ga samega
text-its-coordinate-system-is-not = koordinatni sistem ni enak kot pri `{ $other }`; odprite ga samega ali ju združite z `gdalwarp`
text-its-cells-do-not-line = celice niso poravnane s celicami `{ $other }`; odprite ga samega ali ju združite z `gdalwarp`
text-another-file-gives-other-heights = druga datoteka za isto območje navaja druge višine; odprite samo tisto, ki jo želite
text-world-file-needs-six-numbers = datoteka z georeferenco potrebuje šest števil, vsako v svoji vrstici, prvo in četrto pa ne smeta biti nič
text-this-is-not-well-formed = to ni pravilno oblikovan XML ({ $detail }); popravite ga ali odstranite
text-mask-is-not-of-size = maska ni enako velika kot njena mreža; odstranite jo
text-there-is-no-hdr-file = ob njej ni istoimenske datoteke .hdr, ki mora navesti njeno velikost
text-only-integers-of-8-16 = brati je mogoče le 8-, 16- ali 32-bitna cela števila in 32- ali 64-bitna realna; preverite `nbits`
text-it-has-bytes-but-its = ima { $bytes } B, glava pa jih obljublja { $expected }; morda je odrezana
text-its-bytes-are-not-square = njenih { $bytes } B ni kvadrat 16-bitnih višin; morda je odrezana
text-png-is-damaged-or-cut = PNG je poškodovan ali odrezan ({ $detail })
text-this-kind-of-tiff-cannot = te vrste TIFF ni mogoče prebrati ({ $detail }); pretvorite ga z `gdal_translate -ot Float32 -co COMPRESS=DEFLATE`
text-tiff-is-damaged-or-cut = TIFF je poškodovan ali odrezan ({ $detail }); znova ga prenesite ali izvozite
text-tiff-says-that-its-first = TIFF navaja, da prva vrstica ni zgornja; znova ga zapišite z `gdal_translate -co PHOTOMETRIC=MINISBLACK` in preverite
text-tiff-says-that-its-values = TIFF navaja, da so vrednosti obrnjene; znova ga zapišite z `gdal_translate -co PHOTOMETRIC=MINISBLACK` in preverite
text-this-tiff-is-picture-not = ta TIFF je slika in ne mreža višin; izvozite sam kanal z višinami
text-grid-is-turned-against-north = mreža je zasukana glede na sever; poravnajte jo z `gdalwarp`
text-its-longitudes-and-latitudes-are = zemljepisne dolžine in širine niso v stopinjah; pretvorite jo z `gdalwarp -t_srs EPSG:4326`
text-is-but-must-be-number = `{ $key }` je { $value }, biti pa mora { $a }število nad nič
text-header-has-no-line-which = v glavi ni vrstice `{ $key }`, ki jo taka mreža potrebuje
text-there-are-more-heights-than = višin je več kot { $columns } × { $rows }, kolikor jih obljublja glava
text-file-ends-after-of-its = datoteka se konča po { $count } od { $columns } × { $rows } višin; morda je odrezana
text-no-line-holds-x-y = nobena vrstica nima x, y in višine, glave ESRI ASCII pa tudi ni; je to datoteka z višinami? Sylva bere { $a }
text-this-line-looks-like-point = ta vrstica je videti kot točka, a ena od vrednosti ni število; če je naslov, jo začnite z `#`
text-there-are-columns-add-header = stolpcev je { $count }; dodajte vrstico z glavami x, y in z, če so vejice decimalne, pa stolpce ločite s `;`
text-none-of-columns-can-be = nobeden od stolpcev { $a } ne more biti višina; poimenujte jo `z`
text-this-line-has-columns-and =
    ta vrstica ima { $count } { $count ->
         [one] stolpec
         [two] stolpca
         [few] stolpce
        *[other] stolpcev
    }, vrstica { $first_line } pa { $expected }
text-x-and-y-must-be = x in y morata biti končni števili
text-all-points-are-in-one = vse točke so na istem mestu, zato ne tvorijo mreže
text-points-do-not-lie-on = točke ne ležijo na pravilni mreži; najprej jih pretvorite v mrežo, na primer z `gdal_grid`
text-point-has-height-here-and = točka { $x }; { $y } ima tu višino { $height }, v eni od prejšnjih vrstic pa { $earlier }
text-scenario = scenarij
text-climate = podnebje
text-site-index = rastiščni indeks
text-there-is-no-such-file = te datoteke ni; preverite pot
text-this-is-folder-name-file = to je mapa; navedite datoteko v njej
text-cannot-be-read = ni mogoče prebrati: { $detail }
text-file-is-empty = datoteka je prazna
text-file-is-larger-than-limit = datoteka je večja od meje { $a } MB za svojo vrsto
text-this-seems-to-be-sylva = to je videti kot { $seems }. Sylva bere { $wanted }
text-it-unpacks-to-more-than = razširjena je večja od meje { $a } MB za svojo vrsto
text-it-unpacks-to-more-than-size = razširjena je večja, kot navaja, zato je poškodovana
text-archive-is-damaged-cut-short = arhiv je poškodovan, odrezan ali zaklenjen ({ $detail }); znova ga prenesite ali ga razširite sami
text-it-holds-more-than-limit = število datotek v njem presega mejo { $limit }
text-cannot-be-read-as-png = ni mogoče prebrati kot PNG, JPEG ali BMP: { $detail }
text-image-is-pixels-which-is = slika meri { $width } × { $height } slikovnih točk, kar je preveč; pomanjšajte jo na nekaj tisoč točk po stranici
text-images-name-must-end-in = ime slike se mora končati s .png, .jpg ali .bmp
text-models-name-must-end-in = ime modela se mora končati z .glb, .obj ali .pov
text-file-is-read-only = datoteka je samo za branje
text-tree-has-no-triangles-give = drevo nima trikotnikov; dajte mu starost, debelino ali liste
text-glb-cannot-pass-4-gb = GLB ne more preseči 4 GB; nastavite mejo trikotnikov
text-plants-are-more-than-limit = število rastlin ({ $count }) presega mejo { $limit }; izpustite majhne ali izberite manjše območje
text-has-as-its-decimal-mark = `{ $word }` ima decimalni znak `{ $mark }`, vrstica { $first_line } pa `{ $first_mark }`; uporabite en znak, brez ločila tisočic
text-compressed-archive = stisnjen arhiv
text-tar-7z-rar-bzip2-or = arhiv tar, 7z, RAR, bzip2 ali xz (najprej ga razširite)
text-office-file-of-old-kind = stara datoteka Office, kot je .xls (shranite jo kot .xlsx ali CSV)
text-word-processors-document = dokument urejevalnika besedil
text-pdf-document = dokument PDF
text-tiff-image-or-elevation-grid = slika ali mreža višin TIFF
text-lidar-point-cloud-make-terrain = lidarski oblak točk (iz njega naredite model reliefa ali seznam vrhov dreves)
text-netcdf-or-hdf-data-gdal = podatki NetCDF ali HDF (`gdal_translate` lahko iz mreže naredi GeoTIFF)
text-raster-of-another-gis-format = raster v drugi obliki GIS (`gdal_translate` lahko iz njega naredi GeoTIFF)
text-geopackage-or-sqlite-database-export = zbirka GeoPackage ali SQLite (njen sloj izvozite kot GeoJSON ali GeoTIFF)
text-part-of-shapefile-export-its = del datoteke shapefile (točke izvozite kot GeoJSON ali CSV)
text-kml-or-gpx-export-its = KML ali GPX (točke izvozite kot GeoJSON ali CSV)
text-rs-data-write-it-out = podatki programa R (zapišite jih z `write.csv`)
text-blender-scene = prizor programa Blender
text-3d-mesh-which-holds-no = 3D-mreža, ki nima pravil rasti
text-speedtree-model = model programa SpeedTree
text-l-py-program-that-needs = program L-Py, ki potrebuje Python
text-python-program-which-sylva-never = program v Pythonu, ki ga Sylva nikoli ne izvaja
text-web-page-download-may-have = spletna stran (morda prenos ni uspel)
text-xml-of-another-program = XML drugega programa
text-json-of-another-program = JSON drugega programa
text-saved-run = shranjena simulacija
text-binary-data-of-unknown-kind = dvojiški podatki neznane vrste
text-text-of-unknown-kind = besedilo neznane vrste
text-trees-from-its-own-ron = drevesa iz lastnih datotek .ron, datotek .xml programa Arbaro, prednastavitev .py dodatkov Sapling in tree-gen in Tovaryševih datotek ter L-sisteme kot navadno besedilo, .ls programa Lparser ali .l programa Fractint
text-scenarios-from-ron-and-saved = scenarije iz .ron in shranjene simulacije iz .sylva
text-terrain-from-geotiff-esri-ascii = teren iz GeoTIFF, ESRI ASCII, XYZ, .hgt, .bil, .flt, PNG in .r16, tudi v .zip, .gz ali mapi
text-tables-from-csv-and-other = tabele iz CSV in drugega besedila, .xlsx in .ods, drevesa pa tudi iz GeoJSON
text-only-first-species-is-read = prebrana je le prva vrsta, { $a }
text-file-has-no-unit-so = datoteka nima enote, zato je rastlina prilagojena višini { $height_m } m
text-material-is-neither-in-this = materiala { $a } ni ne v tej datoteki ne v sosednji, zato ga nadomešča naslikani
text-painted-texture-stands-in = { $a }; nadomešča jo naslikana tekstura
text-leaf-shape-is-drawn-as = oblika lista { $a } je izrisana kot najbolj podoben naslikani list; druge ponuja { $b }
text-these-have-no-effect = ; brez učinka so: { $a }
text-this-preset-of-is-grown = ta prednastavitev programa { $program } raste po Weber-Pennovih pravilih, od katerih { $a } ponekod odstopa{ $list }
text-only-first-entry-is-read = prebran je le prvi vnos, { $a }; če želite drugega ({ $b }), ga premaknite na vrh
text-file-gives-no-depth-so = datoteka ne navaja globine, zato je privzeta { $depth }
text-file-gives-no-angle-so = datoteka ne navaja kota, zato je privzet { $degrees }°; nastavite ga z vrstico, kot je { $a }
text-looks-like-but-is-another = { $a } je videti kot { $b }, a je drug znak in ne naredi ničesar
text-is-in-no-rules-pattern = { $a } ni v vzorcu nobenega pravila in ne nariše ničesar
text-this-is-taken-as-comment = to se šteje za komentar, ker ni veljavna direktiva ali pa jo preglasi navadna vrstica
text-begins-comment-width-is-set = { $a } začne komentar; širino nastavi { $b }
text-this-lines-depth-and-angle = globina in kot iz te vrstice še nista v uporabi
text-line-is-no-parameter-of = vrstica { $line }: { $a } ni parameter tega modela in nima učinka
text-is-but-must-be-from-2 = `{ $name }` je { $value }, biti pa mora od { $min } do { $max }
text-this-is-no-arbaro-file = to ni datoteka programa Arbaro: ima na tisoče elementov
text-this-is-not-well-formed-xml = to ni pravilno oblikovan XML: { $detail }
text-this-is-no-arbaro-file-it = to ni datoteka programa Arbaro: nima elementa `<species>`
text-param-needs-name-and-value = `<param>` potrebuje `name` in `value`
text-there-is-no-parameter-nearest = parametra `{ $name }` ni; najbližji je `{ $nearest }`
text-is-not-number-of-level = `{ $word }` ni številka ravni
text-needs-type-uint-double-or = `{ $name }` potrebuje tip (uint, double ali string) in vrednost
text-there-is-no-global-or = ni razdelka `global` ali `level`; če so to materiali, odprite datoteko drevesa, ki jih najde, kadar leži ob njih
text-lacks-value = `{ $name }` nima vrednosti
text-material-has-no-attribute = material nima lastnosti `{ $name }`
text-is-no-plain-value-and = `{ $found }` ni preprosta vrednost, Sylva pa Pythona nikoli ne izvaja; zapišite kar število
text-must-be-number-or-list = `{ $name }` mora biti število ali seznam števil
text-this-is-python-but-its = to je Python, a njegov prvi slovar ni prednastavitev za Sapling ali tree-gen, Sylva pa Pythona nikoli ne izvaja
text-line-of-fractint-entry-is = vrstica vnosa za Fractint je `Angle`, `Axiom` ali pravilo za en simbol, kot je `F=F+F`
text-file-ends-before-it-has = datoteka se konča, preden navede globino, kot, debelino in aksiom, vsakega v svoji vrstici
text-nothing-follows = za `{ $keyword }` ni ničesar
text-in-file-with-keywords-rule = v datoteki s ključnimi besedami se pravilo začne z `rule`
text-there-is-no-line-that = nobena vrstica se ne začne z `axiom`
text-cannot-be-written = ni mogoče zapisati: { $a }
text-target-diameter-felling = sečnja po ciljnem premeru
text-in-year = { $a } v letu { $b }
text-none-of-species-can-grow = nobena vrsta zaradi mraza ne more rasti nikjer na območju rasti: poletja so prekratka in prehladna; preverite { $climate } in { $a }
text-none-of-species-can-grow-anywhere = nobena vrsta zaradi suše ne more rasti nikjer na območju rasti; preverite { $climate } in { $a }
text-none-of-species-can-regenerate = nobena vrsta se na območju rasti ne more pomlajevati, ker je najhladnejši mesec s približno { $winter_c } °C za mladice premil ali prehladen; rasla bodo le posajena drevesa
text-changes-to-have-no-effect = spremembe vrste { $a } nimajo učinka, ker je ni med izbranimi
text-has-no-effect-since-it = { $event } nima učinka, ker leži zunaj območja rasti
text-has-no-effect-in-classic = { $event } v klasičnem modelu nima učinka; umerjenega izberite z nastavitvijo { $a }
text-has-no-effect-since-it-starts = { $event } nima učinka, ker se začne v vodi ali zunaj območja rasti
text-plot-lies-outside-growth-area = ploskev leži zunaj območja rasti, zato na njej ni dreves
text-has-no-calibration-so-it = { $a } nima umeritve, zato si jo izposodi od najbolj podobne vrste ({ $lender }); drugo izberite z nastavitvijo { $b }
text-calibration-that-is-chosen-for = umeritev, izbrana za vrsto { $a }, nima učinka, ker te ni med izbranimi
text-calibration-that-is-chosen-for-has = umeritev, izbrana za vrsto { $a }, nima učinka, ker ima ta svojo; kopija pod drugim imenom si jo lahko izposodi
text-changes-to-species-ecology-belong = spremembe ekologije vrst sodijo v klasični model in v umerjenem nimajo učinka
text-rules-of-classic-model-stress = pravila klasičnega modela (stres, vrh sredi življenja, prenaseljenost in stopnjevana senca) v umerjenem nimajo učinka
text-station-is-at-m-and = postaja je na { $station_m } m, območje rasti pa na približno { $area_m } m, zato je tam za { $a } °C { $b }, padavine pa so enake; za podnebje same postaje nastavite { $c } na { $d }
text-is-not-among-scenarios-species = `{ $name }` ni med vrstami scenarija{ $a }
text-there-is-no-built-in = vgrajene postaje `{ $name }` ni; najbližje ime je `{ $nearest }`
text-there-is-no-calibration-to = umeritve `{ $name }` ni, da bi si jo izposodili; najbližje ime je `{ $nearest }`
text-this-kind-of-climate-is = ta vrsta podnebja ni znana
text-add-it-or-name-one = ; dodajte jo ali navedite eno od njih, na primer `{ $nearest }`
text-this-is-not-utf-8 = to ni besedilo UTF-8, zato šumnikov ni mogoče prepoznati; shranite datoteko kot UTF-8
text-file-has-format-version-and = datoteka je v različici zapisa { $version }, ta Sylva pa bere do { $newest }; odprite jo z novejšo Sylvo
text-there-is-no-field-here = polja `{ $found }` tu ni; najbližje je `{ $nearest }`
text-there-is-no-choice-here = možnosti `{ $found }` tu ni; najbližja je `{ $nearest }`
text-stands-where-name-should-write = `{ $word }` stoji na mestu imena; v tej datoteki decimalke pišite s piko, ne z vejico
text-this-is-scenario-and-species = to je scenarij, tu pa je potrebna vrsta
text-this-is-not-saved-run = to ni shranjena simulacija ali pa je njen začetek poškodovan
text-run-is-cut-off-after = simulacija je odrezana po { $bytes } B; znova jo kopirajte ali shranite
text-run-is-cut-off-after-bytes = simulacija je odrezana po { $bytes } B od { $expected }; znova jo kopirajte ali shranite
text-run-has-format-version-and = simulacija je v različici zapisa { $version }, ta Sylva pa bere do { $newest }; odprite jo z novejšo Sylvo
text-run-is-damaged-its-checksum = simulacija je poškodovana: nadzorna vsota se ne ujema; znova jo kopirajte ali shranite
text-run-is-damaged = simulacija je poškodovana: { $detail }
text-run-is-damaged-it-lacks = simulacija je poškodovana: manjka vrsta ali datoteka, ki jo navaja njen scenarij
text-and-more = { $list } in druge
text-x-to-y-to = x od { $a } do { $b }, y od { $c } do { $d }
text-dead-and-classic-model-has = odmrla, klasični model pa nima sušic
text-felled-fallen-or-missing = posekana, podrta ali manjkajoča
text-feature-is-not-point = objekt ni točka
text-stems-hectare-are-missing = manjka število dreves na hektar
text-coordinate-is-missing-or-is = koordinata manjka ali ni število
text-value-is-missing-and-blanks = manjka vrednost, iz presledkov pa ni razvidno, katera
text-value-is-not-number = ena od vrednosti ni število
text-in-water-or-where-terrain = v vodi ali tam, kjer teren nima podatkov
text-neither-height-nor-diameter-is = nista podana ne višina ne premer
text-height-or-diameter-is-no = višina ali premer ne ustreza drevesu
text-outside-events-area = zunaj območja dogodka
text-outside-growth-area = zunaj območja rasti
text-on-line = vrstice: { $b }
text-set-with = nastavite { $a } z nastavitvijo { $b }
text-of-stems-were-placed =
    { $placed ->
         [one] umeščeno je
         [two] umeščeni sta
         [few] umeščena so
        *[other] umeščenih je
    } { $placed } { $placed ->
         [one] drevo
         [two] drevesi
         [few] drevesa
        *[other] dreves
    } od { $total }
text-list-has-no-positions-so =
    seznam nima položajev, zato so njegove vrstice ({ $rows }) razporejene po območju kot { $placed } { $placed ->
         [one] drevo
         [two] drevesi
         [few] drevesa
        *[other] dreves
    }, { $stems_ha } na hektar
text-dead-those-of-7-cm = odmrlih: { $a } ({ $b }); tista s premerom vsaj 7 cm stojijo kot sušice
text-add-with-or = dodajte { $a } z nastavitvijo { $b } ali pa{" "}
text-left-out-no-species-of = izpuščenih: { $a } ({ $b }); v scenariju ni vrste za { $c }; { $addition }šifre priredite z nastavitvijo { $d }
text-left-out = izpuščenih: { $a } ({ $b }); { $reason }
text-are-taller-than-their-species = dreves, višjih od največje višine svoje vrste, je { $count }; začnejo pri tej višini
text-table-is-read-as-it = tabela je prebrana tako kot ob shranjevanju simulacije; če jo želite prebrati po današnjih pravilih, jo dodajte znova
text-file-is-not-utf-8 = datoteka ni v UTF-8, zato so znaki prebrani kot zahodnoevropski
text-only-is-taken-of-choose = uporabi se le { $a } { $b } izmed { $c }; drugo izberite z nastavitvijo { $d }
text-there-is-no-column-of = stolpca vrst ni, zato so vsa drevesa vrste { $name }; drugo izberite z nastavitvijo { $a }
text-in-1-is-taken-as = v stolpcu { $a } pomeni 1 živo in { $dead_code } odmrlo; če 1 pomeni odmrlo, stolpec poimenujte { $b }, če ga želite prezreti, pa { $c }
text-stems-of-status-are-taken = drevesa s stanjem { $a } se štejejo za živa; za tista, ki niso, vpišite { $b }
text-coordinates-are-not-this-lands = koordinate niso s tega terena, zato je ploskev postavljena na suha tla blizu sredine območja rasti
text-x-and-y-are-swapped = x in y sta zamenjana: drevesa so smiselna le, če { $a } teče proti vzhodu in { $b } proti severu, in so tako tudi umeščena
text-coordinates-lie-on-terrain-only = koordinate ležijo na terenu le, če je njihova enota { $a }, in se tako tudi štejejo
text-terrain-names-no-coordinate-system = teren nima koordinatnega sistema, a drevesa ležijo na njem v UTM na WGS 84 in so tako tudi umeščena
text-shift-of-maps-old-datum = zamik starega geodetskega datuma karte od WGS 84 ni znan, zato so drevesa lahko zamaknjena za nekaj sto metrov; podajte jih v koordinatah terena
text-coordinates-lie-on-terrain-as = koordinate ležijo na terenu kot UTM na WGS 84 in se tako tudi štejejo
text-names-no-unit-and-by = { $a } nima enote, po velikosti pa je to { $b }; če je enota { $c }, { $d }
text-seems-to-be-grounds-altitude = { $a } je videti kot nadmorska višina tal in se ne uporabi; če je to višina dreves, { $b }
text-is-taken-as-altitude-of = { $a } se šteje za nadmorsko višino vrhov dreves, zato se višina terena odšteje; če je to njihova višina, { $b }
text-heights-are-estimated-from-diameter =
    iz premera { $count ->
         [one] je ocenjena
         [two] sta ocenjeni
         [few] so ocenjene
        *[other] je ocenjenih
    } { $count } { $count ->
         [one] višina
         [two] višini
         [few] višine
        *[other] višin
    }
text-diameters-are-estimated-from-height =
    iz višine { $count ->
         [one] je ocenjen
         [two] sta ocenjena
         [few] so ocenjeni
        *[other] je ocenjenih
    } { $count } { $count ->
         [one] premer
         [two] premera
         [few] premeri
        *[other] premerov
    }
text-to-put-plot-in-middle = Če želite ploskev postaviti v sredino območja rasti, to izberite z nastavitvijo { $a }
text-no-line-has-headings-such = nobena vrstica nima glav, kot so `x`, `y` in `dbh`; tabela se začne z `{ $a }`. Dodajte glave ali stolpce poimenujte z nastavitvijo { $columns }
text-this-is-not-well-formed-geojson = to ni pravilno oblikovan GeoJSON: { $detail }
text-column-cannot-be-it-can = stolpec ne more biti `{ $role }`; lahko je { $a }
text-is-no-unit-use-mm = `{ $unit }` ni enota; uporabite mm, cm, dm, m, km, in, ft, deg ali gon
text-there-is-no-column-there = stolpca `{ $heading }` ni; stolpci so: { $a }
text-there-is-no-and-no = { $a } `{ $name }` ne obstaja, pa tudi stolpca za to ni; poimenujte ga z nastavitvijo { $columns }
text-there-is-no-there-are = { $a } `{ $name }` ne obstaja; na voljo: { $b }
text-none-of-columns-is-known = nobeden od stolpcev { $a } ni prepoznan kot koordinate, kot razdalja in azimut ali kot število dreves na hektar; dodajte stolpec `stems_ha` ali pa `x` in `y` ali `density` poimenujte z nastavitvijo { $columns }
text-none-of-columns-is-known-as = nobeden od stolpcev { $a } ni prepoznan kot višina ali premer; poimenujte ga z nastavitvijo { $columns }
text-no-row-can-be-read = nobene vrstice ni mogoče prebrati; v tej: { $first_reason }
text-height-of-m-is-no = { $height_m } m ni višina drevesa; enoto navedite v glavi, kot v `height (cm)`, če pa je to nadmorska višina tal, nastavite `height=` z nastavitvijo { $columns }
text-no-stem-is-on-terrain = nobeno drevo ni na terenu: drevesa ležijo v območju { $stems }, teren pa v { $terrain }. { $centre }
text-stems-have-longitudes-and-latitudes = drevesa imajo zemljepisne dolžine in širine, teren pa nima koordinatnega sistema, v katerega bi jih Sylva lahko projicirala; postavite ob njem njegovo datoteko .prj. { $centre }
text-stems-hectare-on-ha-pass = { $stems_ha } dreves na hektar na { $hectares } ha presega mejo { $a } milijonov; izberite manjše območje z nastavitvijo { $b }
text-no-stem-was-placed-since = nobeno drevo ni bilo umeščeno, ker je območje premajhno ali pod vodo
text-no-stem-was-placed = nobeno drevo ni bilo umeščeno: { $a }
text-altitude-of-top = nadmorska višina vrha
text-stem-density = gostota dreves
text-plot-area = površina ploskve
text-temperatures-standard-deviation = standardni odklon temperature
text-precipitations-standard-deviation = standardni odklon padavin
text-basal-area = temeljnica
text-top-height = zgornja višina
text-in-degrees = {" "}v stopinjah
text-table-is-read-from = tabela je prebrana iz { $a }
text-table-is-read-from-though = tabela je prebrana iz { $a }, čeprav jo ima tudi { $b }; če želite to, jo premaknite na začetek ali shranite posebej
text-give-it-alone-heading = samo temu dajte glavo { $a }
text-is-taken-as-but-could = { $a } se šteje kot { $b }, lahko pa bi bil to tudi { $c }; če želite tega, { $remedy }
text-this-row-has-cells-under =
    ta vrstica ima { $cells } { $cells ->
         [one] celico
         [two] celici
         [few] celice
        *[other] celic
    }, glav pa je { $headings }; { $a }
text-there-are-headings-but-no = glave so, pod njimi pa ni vrstic
text-table-has-more-than-limit = tabela presega mejo { $a } milijonov celic
text-workbook-is-damaged-or-has = delovni zvezek je poškodovan ali zaščiten z geslom ({ $detail }); znova ga shranite kot .xlsx ali CSV
text-sheets-cells-are-not-stored = celice lista niso shranjene po vrsti; odprite ga in znova shranite
text-put-names-that-hold-blanks = imena s presledki postavite v narekovaje
text-decimal-comma-needs-semicolons-between = pri decimalni vejici morajo biti stolpci ločeni s podpičji
text-yield-table-needs-row-of = donosna tablica potrebuje vrstico glav z `age` in vsaj eno od `stems`, `basal_area`, `dq`, `top_height`, `volume` in `increment`; ta se začne z `{ $first_line }`
text-is-by-acre-give-figures = `{ $heading }` je podano na aker; podatke navedite na hektar
text-this-row-lacks-cell-and = v tej vrstici manjka celica, iz presledkov pa ni razvidno, katera; za manjkajočo vrednost vpišite NA
text-is-but-must-be-from-0-to-check = `{ $heading }` je { $value }, biti pa mora od 0 do { $greatest }; preverite enoto
text-table-has-more-than-limit-of = tablica presega mejo { $limit } bonitetnih razredov; vsak potrebuje eno vrstico za posamezno starost
text-terrain-is-km-so-growth = teren meri { $a } × { $b } km, zato je območje rasti njegov osrednji kvadratni kilometer; drugo izberite z nastavitvijo { $c }
text-growth-area-of-km-may = na območju rasti, velikem { $km2 } km², je lahko { $a } mio. rastlin, zato bodo leta počasna in bodo porabila veliko pomnilnika
text-nothing-has-established-growth-area = nič se ni uveljavilo; območje rasti je morda zelo majhno, pod vodo ali brez podatkov, ali pa nobena vrsta nima semenskega dežja
text-terrain-names-no-coordinate-system-so = teren nima koordinatnega sistema, zato ima GeoJSON koordinate karte in ne zemljepisne dolžine in širine
text-no-tree-grows-since-regeneration = nobeno drevo ne raste, ker je pomlajevanje izklopljeno in nobeno ni bilo posajeno
text-classic-model-is-illustrative-its = klasični model je le ponazoritev: velikosti, gostote in pasovi niso taki kot v pravem gozdu; za umerjeni model podajte podnebje tega terena z nastavitvijo { $a }
text-no-graphics-adapter-was-found = grafične kartice ni bilo mogoče najti. Sylva potrebuje Vulkan, Metal, DirectX 12 ali OpenGL 4.3: posodobite grafični gonilnik, v sistemih Debian in Ubuntu pa lahko namestite programskega z `sudo apt-get install mesa-vulkan-drivers libvulkan1`
text-graphics-adapter-failed = grafična kartica je odpovedala: { $a }
text-shapes-of-could-not-be = oblik vrste { $a } ni bilo mogoče pripraviti: { $error }
text-with-levels-of-detail-off = brez ravni podrobnosti bi ta pogled lahko potreboval { $needed } mio. trikotnikov, meja pa je { $limit } mio.; izberite manjše območje rasti
text-too-many-plants-are-near = preveč rastlin je dovolj blizu, da bi bile mreže; znižajte kakovost ali velikost slike
text-device-was-lost = naprava je bila izgubljena: { $why }
text-this-graphics-adapter-cannot-draw = ta grafična kartica ne more izrisati pogleda s stranico { $longest_side } slikovnih točk
text-triangles-are-more-than-this = toliko trikotnikov ({ $a }) ta grafična kartica ne zmore; nastavite mejo trikotnikov
text-picture-of-cannot-be-drawn = slike velikosti { $width } × { $height } ni mogoče izrisati; vsaka stranica mora biti od 1 do { $a }
text-focus-must-be-above-0 = razdalja ostrine mora biti nad 0, zaslonka pa vsaj 0
text-parameter-problem = `{ $name }` { $problem }
text-line = { $file }, vrstica { $line }
text-column = { $detail } (stolpec { $column })
text-needs-what-it-holds-and = `{ $title }` potrebuje `{"{"}`, vsebino in `{"}"}`
text-read = prebrano: { $columns }
text-as = “{ $heading }” kot { $role }
text-as-2 = `{ $heading }` kot { $role }
text-month-is = mesec { $number } ({ $name })
text-month-2 = mesec { $number } ({ $name })
text-months-are = meseci { $numbers } ({ $names })
text-months-2 = meseci
text-mean-temperature-in-c = povprečna temperatura v °C
text-precipitation-in-mm = padavine v mm
text-deserts = puščavsko
text-rare = redko
text-whole = celo{" "}
text-workbook = delovni zvezek
text-picture = slika
text-program = program
text-symbol = simbol
text-name = ime

## The command line

text-year-plants-on-ha-in = leto { $year }: rastlin je { $count } na { $hectares } ha, { $model } model
text-classic = klasični
text-calibrated = umerjeni
text-m-high-and-m-wide = { $name }: višina { $height } m in širina { $width } m, z listi vred
text-segments-in-stems-leaves-or = odsekov: { $segments }, vej: { $stems }, listov ali olistanih vejic: { $leaves }, trikotnikov: { $triangles }
text-climate-c-and-mm-at = podnebje: { $celsius } °C in { $mm } mm na povprečni višini območja rasti, { $altitude } m; vir je { $station } na { $station_altitude } m
text-heights-from-to-m-and = višine od { $low } do { $high } m, celic brez podatkov: { $count }
text-cells-of-m-m-in = { $columns } × { $rows } celic po { $cell_width } × { $cell_height } m, skupaj { $width } × { $height } m
text-year-plants = leto { $year }: rastlin je { $count }{ $adapter }
text-drawn-on = , izrisano na { $adapter }
