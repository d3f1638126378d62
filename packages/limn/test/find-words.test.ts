// Each row has what is typed, the text that must come first with «its marks», and texts that must not.
// A text that starts with ! may not be a hit at all.
import { describe, expect, test } from "vitest";
import { indexOf } from "./support.ts";

type Row = [typed: string, right: string, ...others: string[]];

function finds(language: string, rows: Row[]) {
  test.each(rows)(`${language}: %j finds %j`, (text, marked, ...others) => {
    const right = marked.replace(/[«»]/g, "");
    // The right text comes last, so that it wins no tie.
    const texts = [...others.map((other) => other.replace(/^!/, "")), right];
    const documents = texts.map((body) => ({ body }));
    const index = indexOf({ body: "text" }, documents, { language });
    const hits = index.find(text).hits.map(({ doc }) => doc.body);
    expect(hits[0]).toBe(right);
    expect(hits.filter((body) => others.includes(`!${body}`))).toEqual([]);
    if (marked === right) return;
    const matches = index.matches(String(others.length), { type: "find", text });
    const edges = matches.flatMap(({ start, end }) => [start, end]);
    const pieces = [0, ...edges].map((from, at) => right.slice(from, edges[at]));
    const shown = pieces.map((piece, at) => (at % 2 ? `«${piece}»` : piece)).join("");
    expect(shown.replaceAll("»«", "")).toBe(marked.replaceAll("»«", ""));
  });
}

describe("parts and wholes", () => {
  finds("any", [
    ["writeSync", "Then call out.«writeSync» twice.", "We write in sync.", "!Nothing here."],
    ["out.writeSync", "Then call «out».«writeSync» twice, and wait for the disk.", "writeSync is out"],
    ["write sync", "Then call out.«writeSync» twice.", "Sync what you write."],
    ["writesync", "Then call out.«writeSync» twice.", "!Sync what you write."],
    ["sync", "Then call out.write«Sync» twice.", "!A sink."],
    ["writeSync", "Call «write_sync» first.", "Sync what you write."],
    ["write_sync", "Call «writeSync» first.", "Sync what you write."],
    ["min_idle_time", "Lower «min»_«idle»_«time» on small machines.", "time idle min", "min_idle", "idle_time_min"],
    ["idle time", "Lower MIN_«IDLE»_«TIME» on small machines.", "Time spent idle."],
    ["minidletime", "Lower «min»_«idle»_«time» on small machines.", "Time spent idle."],
    ["minIdleTime", "Lower «min_idle_time» on small machines.", "Time spent idle."],
    ["min_idle_time", "Lower «minIdleTime» on small machines.", "Time spent idle, at min."],
    ["idleTime", "Lower min«IdleTime» on small machines.", "Time spent idle."],
    ["idleTi", "Lower minIdleTime on small machines.", "Time spent."],
    ["min_idle_t", "Lower min_idle_time on small machines.", "min_idle_count"],
    ["minidle", "Lower minIdleTime on small machines.", "Time spent idle."],
    ["cache:clear", "Run «cache»:«clear» after a deploy.", "Clear the cache."],
    ["std::deque", "Use «std»::«deque» for both ends.", "A deque is in std."],
    ["parser", "The XML«Parser» is strict.", "!A parsnip."],
    ["xml", "The «XML»Parser is strict.", "!A parsnip."],
    ["http request", "An XML«HttpRequest» is old.", "Request it over HTTP."],
    ["id", "Call getUser«Id» now.", "An idea."],
    ["id", "Call getUser«ID» now.", "An idea."],
    ["by id", "Call getElement«ById» now.", "An id goes by."],
    ["io", "An «IO»Error was raised.", "An ion."],
    ["url", "Two «URLs» are listed.", "!Curl it."],
    ["init", "Define __«init»__ first.", "Initial steps."],
    ["__init__", "Define __«init»__ first.", "!Initial steps."],
    ["--dry-run", "Pass --«dry»-«run» to try it.", "Run it dry."],
    ["bold", "This is **«bold»** text.", "!Cold text."],
    ["école", "Devant l’«école» du village.", "!Un écolo."],
    ["l'école", "Devant «l»’«école» du village.", "Une école."],
    ["acqua", "Un po' dell'«acqua» fresca.", "!Vino."],
    ["kim.lee@mail.test", "Ask «kim».«lee»@«mail».«test» about the keys.", "lee.kim@mail.test", "kim@mail.test lee"],
    ["mail.test", "Ask kim.lee@«mail».«test».", "Test the mail."],
    ["/etc/cron.d", "Jobs live in /«etc»/«cron».«d» on this box.", "cron, etc."],
    ["users ann", "Saved to C:\\«Users»\\«Ann»\\notes.txt", "Ann has users."],
    ["C:\\Users\\Ann", "Saved to C:\\Users\\Ann\\notes.txt", "Ann has users."],
    ["https://docs.test/a/setup", "See https://docs.test/a/setup?x=1 for more.", "setup docs"],
    ["q3_budget.xlsx", "2030_q3_budget.xlsx", "q4_budget.xlsx", "budget_q3.docx"],
    ["budget", "Q3«Budget»2030.xlsx", "!plan.xlsx"],
    ["2030", "budget«2030».xlsx", "!budget2031.xlsx"],
    ["gz", "logs.tar.«gz»", "!logs.zip"],
    ["2.14.7", "Fixed in v«2.14.7» at last.", "!v2.7.14", "!14.2.7", "!2.14.6"],
    ["v2.14.7", "Fixed in 2.14.7 at last.", "v2.7.14", "v2.14.6"],
    ["v2.14.7", "Fixed in v2.14.7 at last.", "2.14.7", "v2.14.6"],
    ["2.14", "Fixed in v2.14.7 at last.", "!v14.2"],
    ["2.1", "Fixed in version 2.1 of the long awaited tool.", "2.14", "!1.2"],
    ["10.0.0.12", "The printer is at 10.0.0.12 now.", "!10.0.12.0", "!12.0.0.10"],
    ["utf 8", "Encode it as «utf8» first.", "8 bytes of utf"],
    ["utf8", "Encode it as «UTF-8» first.", "!UTF-16"],
    ["utf-8", "Encode it as «utf8» first.", "UTF-16"],
    ["covid19", "The «COVID-19» years.", "!19 years."],
    ["ab1234", "Part «AB-1234» is sold out.", "!Part AB-1235"],
    ["10000", "It costs «10,000» a year.", "!It costs 10 a year."],
    ["10,000", "It costs «10000» a year.", "!It costs 10 a year."],
    ["rust", "Posted under #«rust» today.", "!Trust me."],
    ["#rust", "Posted under #«rust» today.", "!Trust me."],
  ]);
});

describe("spaces, hyphens and apostrophes", () => {
  const spellings = ["email", "e mail", "E-Mail", "eMail"];
  finds(
    "en",
    spellings.flatMap((typed) => spellings.map((written): Row => [typed, `Send an ${written} to us.`, "A snail."])),
  );
  finds("en", [
    ["hi fi", "A «hifi» set.", "Say hi.", "Sci fi."],
    ["hi-fi", "A «HiFi» set.", "Say hi.", "Sci-fi."],
    ["tshirt", "A red «T-shirt».", "A shirt."],
    ["xray", "An «X-ray» of the hand.", "A tray."],
    ["planb", "We need a plan B.", "A plot."],
    ["vitaminc", "Rich in vitamin C.", "!Rich in iron."],
    ["oconnor", "Ask Ms «O’Connor» about it.", "Ask Connor."],
    ["O'Connor", "Ask Ms «OConnor» about it.", "Ask Connor."],
    ["O'Connor", "Ask Ms «Oconnor» about it.", "Ask Connor."],
    ["dont", "We «don't» know.", "A font.", "A donut."],
    ["don't", "We «dont» know.", "Don knows."],
    ["mcdonalds", "Lunch at McDonald's again.", "Donald eats."],
    ["wendys", "Lunch at Wendy's again.", "!Lunch at home."],
    ["baker's", "The baker is up early.", "!It's late."],
    ["motherinlaw", "My «mother»-«in»-«law» calls.", "My mother studies law."],
    ["usa", "Made in the «U.S.A». last year.", "Made to use."],
    ["U.S.A.", "Made in the «USA» last year.", "!Made to last."],
    ["nodejs", "It runs on «Node.js» now.", "A node."],
    ["node.js", "It runs on «nodejs» now.", "A node."],
    ["att", "A bill from AT&T came.", "!A bill came."],
    ["data base", "Back up the «database» nightly.", "Base camp.", "Raw data."],
    ["note books", "Buy a notebook.", "A note.", "Some books."],
    ["sun flow", "A field of sunflowers.", "The sun.", "A flow."],
    ["log in", "The «login» page.", "!Come in."],
    ["icecream", "Two «ice cream» cones.", "Cream on ice."],
    ["icecreams", "Two ice cream cones.", "Thin ice."],
    ["icecre", "Two ice cream cones.", "Thin ice."],
    ["Redlandings farm", "A «farm».", "!A red cap.", "!Ask Lan.", "!One ding."],
    ["newyorkcity", "Flights to «New» «York» «City».", "York is a city."],
    ["information", "More «infor-\nmation» follows.", "!A nation."],
    ["information", "More «infor-\r\n  mation» follows.", "!A nation."],
    ["information", "More «infor\u00admation» follows.", "!A nation."],
    ["information", "More «infor\u00ad\nmation» follows.", "!A nation."],
    ["more information follows", "More infor-\nmation follows in the next chapter.", "Information follows more."],
    ['"more information follows"', "More infor-\nmation follows.", "!Information follows more."],
    ["measurements", "One «measure-\nment» is off.", "!A moment."],
    ["information", "MORE «INFOR-\nMATION» FOLLOWS.", "!A nation."],
    ["well known", "A «well»-\n«known» fact.", "Known to be well."],
    ["office", "The «oﬃce» is shut.", "!An offer."],
    ["abc", "Full width «ＡＢＣ» here.", "!Other."],
    ["c", "A long book about «C» and its uses.", "!C++ book", "!C# book", "Cats"],
    ["c ", "A long book about «C» and its uses.", "!C++ book", "!C# book"],
    ["c++", "A long book about «C++» and its uses.", "!C book", "!C# book"],
    ["C#", "A long book about «C#», and its uses.", "!C book", "!C++ book"],
    ["c++ book", "A long book about C++17.", "C book", "C# book"],
    ["c programming", "A book on C programming for all.", "C++ programming", "C# programming"],
    ["f#", "Written in «F#».", "!Plan F.", "!Written in C#."],
    ["c++", "Both C/«C++» compilers.", "!C compilers."],
    ["g++", "Build with «g++» today.", "!Plan G."],
    ["notepad++", "Open it in «Notepad++» or so.", "Notepad"],
    [".net", "Runs on .«NET» today.", "!Knit."],
  ]);
});

describe("forms", () => {
  const pairs: Record<string, string> = {
    en: "running run, ponies pony, studied studies, connection connected, boxes box, cats cat, used using",
    fr: "fermé fermée, fermees fermé, chevaux cheval, eleve élèves, créée créer, coeur cœur",
    es: "comió comer, comio comer, comer comió, canciones canción, cancion canciones, niños nino, hablábamos hablar, informacion informaciones",
    pt: "possível possíveis, possiveis possível, configuração configurações, configuracao configurações, falou falar, animal animais, papel papéis, cartões cartão, executáveis executável",
    it: "parlò parlare, gatti gatto, citta città, libri libro, attivita attività",
    de: "Häuser Haus, Haus Häusern, Haeuser Haus, Strasse Straße, Straße Strasse, Mueller Müller, Müller Mueller, Muller Müller, schoen schöne, Groesse Größe, Kindern Kind",
    nl: "boeken boek, ideeen ideeën, maan manen",
    sv: "bilarna bil, flickor flicka, hastar häst",
    da: "bilerne bil, Aarhus Århus, koebe købe, kobe købe",
    no: "bilene bil, huset hus",
    fi: "talossa talo, kirjat kirja, metsassa metsä",
    hu: "házak ház, könyvek könyv, hazak ház",
    ro: "copilului copil, orașe oraș, oraşe oraș, orase oraș",
    tr: "kitaplar kitap, evlerde ev, istanbul İstanbul, ISPARTA Isparta, ışık IŞIK, isik ışık, cocuklar çocuk, Ankara Ankara'da",
    ru: "книги книга, книгами книгу, елка ёлка, ёлки елка, красивый красивая, читал читать, музей музеи, новый новые",
    uk: "книги книга, містами місто",
    bg: "книгите книга",
    el: "δρόμος δρόμοι, δρομος δρόμοι, ΔΡΟΜΟΣ δρόμος, ανθρώπων άνθρωπος",
    ar: "كتاب الكتاب, الكتاب كتاب, مدرسه مدرسة, احمد أحمد, إسلام اسلام, مستشفي مستشفى, كتب كَتَبَ, جميل جمـــيل, قلم بالقلم, معلم المعلمون, 2030 ٢٠٣٠, مدرسه المدرسة, اخبار الأخبار, بيت والبيت",
    fa: "علي علی, کتاب كتاب, میروم می‌روم, می‌روم میروم, کتاب کتاب‌ها, 1402 ۱۴۰۲",
    he: "שלום שָׁלוֹם",
    hi: "लड़का लड़के, किताब किताबें",
    id: "makan makanan, membaca baca",
    lt: "namas namai",
    sr: "knjiga knjige",
    pl: "lodz Łódź, zolty żółty",
    vi: "duong đường, viet Việt",
    any: "cafe café, café cafe, café cafe\u0301, naive naïve, smorrebrod smørrebrød",
  };
  for (const [language, list] of Object.entries(pairs)) {
    const rows = list.split(", ").map((pair) => pair.split(" "));
    test.each(rows)(`${language}: %j finds %j, and is no typo`, (typed, written) => {
      const index = indexOf({ body: "text" }, [{ body: written }], { language });
      const { total, corrected } = index.find(`${typed} `);
      expect([total, corrected]).toEqual([1, undefined]);
      // After a minus, no correction can pass for a form.
      expect(index.find(`-body:${typed}`).total).toBe(0);
    });
  }
  finds("de", [
    ["Schlüssel", "Der «Haustürschlüssel» fehlt.", "Die Schüssel fehlt."],
    ["Schluessel", "Der Haustürschlüssel fehlt.", "!Die Tasse fehlt."],
    ["Fahrrad ", "Der Fahrradkeller ist zu.", "!Der Keller ist zu."],
    ["Tür ", "Die Haustür klemmt.", "!Das Fenster klemmt."],
    ["Bad ", "Das Badezimmer ist frei.", "!Die Küche ist frei."],
    ["Schiff ", "Die Dampfschifffahrt endet.", "!Die Fahrt endet."],
    ["Schiff ", "Ein Schiff fährt den langen Fluss hinab.", "Dampfschiff"],
    ["Verträge", "Der Mietvertrag endet.", "!Die Miete endet."],
    ["Arbeitsvertrag", "Ein Vertrag über die Arbeit.", "Ein Vertrag."],
    ["Kranken Versicherung", "Die Krankenversicherung zahlt.", "Die Versicherung zahlt."],
    ["Buech", "Viele Bücher.", "Viele Becher."],
    ["schön", "Es ist schön hier am Abend.", "schon"],
  ]);
  finds("nl", [["verzekering", "De reisverzekering betaalt.", "!De reis."]]);
  finds("sv", [["station", "Vid järnvägsstationen.", "!Vid vägen."]]);
  finds("en", [
    ["the the", "A song by «The» «The» was on.", "The song was on the radio."],
    ["to be or not to be", "He asks: to be, or not to be?", "Not to be, or to have to."],
    ["it", "King wrote «It» long ago.", "Items."],
    ["take that", "A concert by Take That in the park.", "That is my take.", "Take five."],
    ["vitamin a", "Carrots are very rich in vitamin A.", "Vitamin C", "A vitamin."],
    ["the office", "We watched «The» «Office» all night.", "Office chairs.", "!The end."],
  ]);
});

describe("scripts without spaces", () => {
  finds("zh", [
    ["广州美食", "«广州»有很多«美食»值得一试。", "广州很热。", "成都美食。"],
    ["广州 美食", "«广州»有很多«美食»值得一试。", "广州很热。", "成都美食。"],
    ["大学", "他在南京«大学»读书。", "!雨很大，学校停课。", "!学大提琴。"],
    ["南京大学", "他在«南京大学»读了四年书。", "南京的大学很多。"],
    ["猫", "我家有一只小«猫»。", "!我家有狗。"],
    ["数据库", "备份«数据库»很重要。", "数据在仓库。"],
    ["如何备份数据库", "每天«备份数据库»。", "如何做饭。", "数据库很大。"],
    ["电脑", "这台«电\n脑»很快。", "!没电。脑子累。"],
    ["中国", "来自«中国»。", "!其中、国家", "!其中（国家）", "!其中 国家"],
    ["python教程", "一份«Python»入门«教程»。", "Java教程", "Python手册"],
    ["手机", "iPhone15«手机»壳", "!机手"],
    ["iphone", "新款«iPhone»手机", "!新款手机"],
    ["王小明", "请找«王小明»签字。", "小王明天来。"],
    ["猫狗", "我养了«猫»和«狗»。", "我养了猫。"],
    ["买书", "我去«买»了一本«书»。", "我去买菜。"],
    ["红茶价格", "«红茶»的«价格»涨了。", "绿茶价格。", "红茶好喝。"],
    ["𠮷野家", "去«𠮷野家»吃饭。", "回家吃饭。"],
  ]);
  finds("ja", [
    ["京都観光", "«京都»で«観光»を楽しむ。", "奈良観光。", "京都の雨。"],
    ["京都", "«京都»へ行きました。", "!東京、都会の夜。"],
    ["東京タワー", "«東京»で電波«タワー»を見る。", "東京の夜。"],
    ["カメラ", "デジタル«カメラ»を買う。", "!カメが歩く。"],
    ["デジタルカメラ", "«デジタル»・«カメラ»を買う。", "カメラを買う。"],
    ["デジタル カメラ", "«デジタルカメラ»を買う。", "カメラを買う。"],
    ["かめら", "«カメラ»を買う。", "!かめが歩く。"],
    ["ネコ", "«ねこ»が寝ている。", "!いぬが寝ている。"],
    ["らーめん", "«ラーメン»を食べた。", "!めんを食べた。"],
    ["カメラ", "«ｶﾒﾗ»を買う。", "!本を買う。"],
    ["ガイド", "«ｶﾞｲﾄﾞ»を読む。", "!本を読む。"],
    ["パン", "«パン»を焼く。", "!バンに乗る。", "!ハンコを押す。"],
    ["サーバー", "«サーバ»を止める。", "!サバを焼く。"],
    ["コンピューター", "«コンピュータ»を使う。", "!本を使う。"],
    ["サーバ", "«サーバ»ーを止める。", "!サバを焼く。"],
    ["大阪の天気", "«大阪の天気»は晴れ。", "大阪の店。", "!私の本。"],
    ["寿司を食べる", "寿司を食べました。", "パンを食べる。"],
    ["食べる", "寿司を食べました。", "!本を読む。"],
  ]);
  finds("ko", [
    ["학교", "동생은 학교에서 공부한다", "!학생이 많다"],
    ["학교에서", "우리 «학교» 운동장", "!학생이 많다"],
    ["학교를", "학교가 멀다", "!학생이 많다"],
    ["서울 날씨", "서울의 날씨는 맑다", "부산 날씨", "서울 지도"],
    ["서울날씨", "서울의 날씨는 맑다", "부산 날씨", "서울 지도"],
    ["책 ", "책을 읽는다", "!신문을 읽는다"],
    ["고양이 ", "고양이가 잔다", "!강아지가 잔다"],
    ["고양이가 ", "고양이 사료", "!강아지 사료"],
    ["사과는", "«사과를» 먹었다", "!사전을 찾는다"],
    ["결과를", "«결과는» 좋다", "!결혼을 했다"],
    ["검색 ", "정보검색 시스템", "!정보 시스템"],
    ["검색 엔진", "검색엔진을 만든다", "엔진 오일", "검색 결과"],
    ["공부 ", "매일 공부합니다", "!매일 운동합니다"],
    ["친구 ", "친구에게서 편지가 왔다", "!편지가 왔다"],
    ["linux", "«Linux»에서 실행한다", "!집에서 실행한다"],
    ["Linux에서", "«Linux» 설치", "!Windows에서 실행한다"],
    ["한글", "한글 문서".normalize("NFD"), "!영어 문서"],
    ["도서", "도서관에 간다", "!학교에 간다"],
  ]);
  finds("th", [
    ["ตลาด", "แม่ไป«ตลาด»ตอนเช้า", "!พ่อไปทำงาน"],
    ["อาหารทะเล", "ร้านนี้ขาย«อาหาร»จาก«ทะเล»", "อาหารเช้า", "ไปทะเล"],
    ["น้ำ", "ฉันดื่ม«น้ำ»เย็น", "!เขานำทาง"],
    ["ข้าว", "ฉันกิน«ข้าว»แล้ว", "!ฉันอ่านข่าว", "!เสื้อสีขาว"],
    ["เชียงใหม่", "ไปเที่ยว«เชียงใหม่»กัน", "รถใหม่"],
    ["โรงเร", "ไปโรงเรียน", "!ไปตลาด"],
  ]);
  finds("en", [
    ["寿司", "We ate «寿司» in town.", "!We ate rice."],
    ["sushi 東京", "The best «sushi» in «東京»駅.", "Sushi at home.", "東京 tower"],
    ["부산", "A train to 부산에서 today.", "!A train."],
    ["ตลาด", "The sign said ไป«ตลาด»น้ำ there.", "!A sign."],
    ["🍕", "Friday is «🍕» day.", "!Friday is 🌮 day."],
    ["👍", "Well done 👍🏽", "!Well done"],
    ["❤", "With love ❤️", "!With love"],
    ["pizza🍕", "Friday is «pizza» day.", "!Friday."],
  ]);
});

describe("unfinished and mistyped words", () => {
  finds("en", [
    ["b", "A «boat».", "!A cab."],
    ["green lan", "A «green» «lantern» hangs there.", "The land is green.", "Green tea."],
    ["runni", "He is «running».", "!He runs."],
    ["green a", "A green apple fell down.", "Green tea is a drink."],
    ["the the", "Off to the theatre tonight.", "!A cat."],
    ["lantren", "A «lantern» hangs.", "!A lamp."],
    ["lanttern", "A «lantern» hangs.", "!A lamp."],
    ["latern", "A «lantern» hangs.", "!A lamp."],
    ["kantern", "A «lantern» hangs.", "!A lamp."],
    ["antern", "A «lantern» hangs.", "!A lamp."],
    ["acomodation", "Cheap «accommodation» here.", "!A commotion."],
    ["teh lantern", "Light «the» «lantern» now, please.", "Lantern"],
    ["dgo", "A «dog» barks.", "!A dig."],
    ["helicpo", "A «helicopter» lands.", "!A helmet."],
    ["hleicop", "A «helicopter» lands.", "!A helmet."],
    ["gren lantren", "A «green» «lantern» hangs there.", "A lantern on the green.", "Green tea."],
    ["bakc door", "Use the back door at night.", "The door is at the back.", "Bake a door."],
    ["cats", "A «cat» sleeps.", "!The cars.", "!A cast."],
    ["iphone 13", "An «iPhone13»Pro.", "A phone for 13."],
    ["wrod", "One «word» only.", "!One world."],
    ["form", "Fill in this long «form» before you leave.", "!From here.", "Formal formal."],
    ["lanterns", "One «lantern» hangs above the old gate.", "Lanters lanters."],
    ["cat", "The old «cat» sleeps by the stove all day.", "Cats cats.", "Catalog catalog.", "!Cut."],
    ["paint", "We «paint» the fence once in every year.", "Painting, painted, paints."],
    ["wrietSync", "Call «writeSync».", "!Call home."],
    ["4711 ", "Order «4711».", "!Order 4712.", "!Order 4171.", "!Order 47110."],
    ["4711", "Your long awaited order «4711» has come.", "Order 47110."],
    ["order 4713", "Order", "!4712"],
    ["kx200", "Model «KX200».", "!Model KX300.", "!Model KZ200."],
    ["KX-200", "Model «KX»-«200».", "Model KX-300.", "!Model 201."],
    ["ERR_4012", "It fails with ERR_4012 today.", "ERR_4021"],
    ["2031-04-05", "Due on 2031-04-05.", "!Due on 2031-05-04."],
    ["a3f9c2e", "Commit «a3f9c2e71b» broke it.", "!Commit a3f9c3e"],
  ]);
  finds("ru", [["бибилотека", "Новая «библиотека».", "!Новая аптека."]]);
  finds("fr", [
    ["bibliot", "La «bibliothèque».", "!La bible."],
    ["élép", "Un «éléphant».", "!Un élève."],
    ["côte", "Nous longeons la côte en été.", "cote", "côté"],
    ["elephnat", "Un «éléphant».", "!Un élève."],
  ]);
});

describe("syntax", () => {
  finds("en", [
    ['"walks"', "She «walks» home.", "!She walked.", "!A walk.", "!Walkside."],
    ['"old town"', "The «old town» hall.", "!The town is old.", "!Old towns."],
    ["“old town”", "The «old town» hall.", "!The town is old."],
    ['"old town" map', "A «map» of the «old town».", "Old town", "!An old map of the town."],
    ['"old town', "The «old» «town» hall.", "The town is old."],
    ['old" town', "The «old» «town» hall.", "The town is old."],
    ['"the"', "«The» end.", "!Then."],
    ['"read file"', "Call «readFile».", "!File it, read it."],
    ['"fs.readFile"', "Call fs.readFile.", "!Call readFile on fs."],
    ['"readFile"', "Call fs.«readFile».", "!Read a file."],
    ['"call readfile now"', "Call readFile now.", "!Now call readFile."],
    ['"call readFile now"', "Call readfile now.", "!Now call readFile."],
    ['"retryCount"', "Set maxRetryCount.", "!Count each retry."],
    ['"上海"', "去«上海»。", "!海上。"],
    ['27" monitor 4" stand', "A 27 inch monitor with a 4 inch stand.", "A monitor."],
    ["jaguar -cars", "A «jaguar» hunts.", "!A Jaguar car."],
    ["-car jaguar", "A «jaguar» hunts in Carolina.", "!A Jaguar car."],
    ['jaguar -"fast car"', "A «jaguar» is fast, like a car.", "!A Jaguar is a fast car."],
    ["jaguar -", "A «jaguar» hunts.", "!A cat."],
    ["jaguar - car", "A «Jaguar» «car».", "A jaguar."],
    ["jag -car", "Some jag.", "!A Jaguar car."],
    ["-car", "A bike.", "!A car."],
    ["router -wi-fi", "A wired router.", "!A Wi-Fi router."],
    ["router -wifi", "A wired router.", "!A Wi-Fi router."],
    ["-5 degrees", "It was -5 degrees.", "Ten degrees."],
    ["body:lamp", "A «lamp».", "!A body."],
    ["note: lamp", "«Note» the «lamp».", "A lamp."],
    ["(lamp) AND [oil]*", "A «lamp» «and» «oil».", "A lamp."],
    ["__proto__", "Avoid __«proto»__.", "!Other."],
    ["constructor:x", "A «constructor».", "!Other."],
  ]);
});
