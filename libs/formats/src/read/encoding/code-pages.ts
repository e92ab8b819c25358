export interface CodePage {
  encoding: string;
  /** Its prior cost relative to windows-1252, in nats. */
  penalty: number;
  /** For each language, its letters beyond ASCII, roughly from most to least frequent. */
  alphabets: readonly string[];
  /** For East Asian code pages: the ranges of two-byte codes that hold the common characters. */
  commonRanges?: readonly (readonly [number, number])[];
}

const WESTERN = [
  'éüáóíöäñèçãøåúôàêßæëâïîõòûìùœšž',
  'éèàêçôîâïëûùœ',
  'üäöß',
  'óíáéñúü',
  'ãçáéíóêõúâôà',
  'àèùòéì',
  'äöåé',
  'øåæé',
  'íðáóúæöþýé',
  'äõüöšž',
  'ëéïèöêóçü',
  'àóéíèòçúïü',
];
const CENTRAL = ['łóęąśżńćź', 'íáéřěčžýšůúňťď', 'áíéčýžšúľťóňôäďĺ', 'áéóöőíüúű', 'čšžćđ', 'ăţşîâ'];
const RUSSIAN = 'оаеинртслвкмдпуяыгзбйьчхжшцюфщэъё';
const CYRILLIC = [
  RUSSIAN,
  'аоніиретвсклудмпязьбгйчхцжюшїєфщґ',
  'аиоентрсвклдпмязъубгчцжйфшщхюь',
  'аиоенрстјквудлмпзгбшчцњћжхљфђџ',
];
const GREEK = ['αοιντερσκηςμπλίυάόέδγήωύθχφώβξζψϊΐϋ'];
const ARABIC = ['اليمونرتبةدعسفكهقحجأشصطىخإزضغذثئءظآؤ', 'ايردنمهوتبسلکشزفگعخقجآپحطصچغضظذثژئ'];
const JAPANESE = [
  'ーンのスルトアイリラいしにをるすでなはたがまてとクドシタッカマロフコれかりんきこうらっせプレテジバナオデサメニィグウブパム日本年月名国大田中人市数山東京都県区川部品社会用分時間号番所地者子合計金額価別性定行出上下村町業商住氏木藤語',
];
const SIMPLIFIED = [
  '的一是不中国人大在有年月日为名数市上用地时行文出生分部业工产品号公司区省北京海南东西山州金额价类别性姓称量单位期间编码总计学王李张刘陈男女城家成本方法新平利亚斯尔拉克里特马和无件个可定标语',
];
const TRADITIONAL = [
  '的一是不中國人大在有年月日為名數市上用地時行文出生分部業工產品號公司區縣北台臺南東西山高金額價類別性姓稱量單位期間編碼總計學王李張林陳男女城家成本方法新平利亞斯爾拉克里特馬和無件個可定標語',
];
const KOREAN = [
  '이다의에는을하지가리시스아로기사서수자도대일정인한어를니부구명주상성동전나고국원제보용공화트라적소마장경김박최영민호번금액계년월울산남여름업품코드없습합파',
];

/** On a tie, the earlier one wins. */
export const CODE_PAGES: readonly CodePage[] = [
  { encoding: 'windows-1252', penalty: 0, alphabets: WESTERN },
  { encoding: 'windows-1250', penalty: 4, alphabets: CENTRAL },
  { encoding: 'iso-8859-2', penalty: 5, alphabets: CENTRAL },
  { encoding: 'windows-1254', penalty: 4, alphabets: ['ıüşçğöİâî'] },
  { encoding: 'windows-1257', penalty: 6, alphabets: ['ėšųįžąūčę', 'āēīšūņļžķģč'] },
  { encoding: 'macintosh', penalty: 5, alphabets: WESTERN },
  { encoding: 'ibm850', penalty: 5, alphabets: WESTERN },
  { encoding: 'ibm437', penalty: 6, alphabets: WESTERN },
  { encoding: 'ibm852', penalty: 8, alphabets: CENTRAL },
  { encoding: 'windows-1251', penalty: 3, alphabets: CYRILLIC },
  { encoding: 'koi8-r', penalty: 6, alphabets: [RUSSIAN] },
  { encoding: 'ibm866', penalty: 6, alphabets: [RUSSIAN] },
  { encoding: 'iso-8859-5', penalty: 8, alphabets: CYRILLIC },
  { encoding: 'windows-1253', penalty: 4, alphabets: GREEK },
  { encoding: 'iso-8859-7', penalty: 5, alphabets: GREEK },
  { encoding: 'windows-1255', penalty: 4, alphabets: ['יוהלרמאתבנשקדסעםפחטגכןצזךףץ'] },
  { encoding: 'windows-1256', penalty: 4, alphabets: ARABIC },
  { encoding: 'iso-8859-6', penalty: 8, alphabets: ARABIC },
  {
    encoding: 'windows-874',
    penalty: 6,
    alphabets: ['านรอกเม่ง้ัลยิวีดสตทบะคหแปช์ไูุพขจใโื็ำซศฟผถษณึธภญฐฮฉฝๆฎฏ๊ฤฑฒ๋ฬฆฯ'],
  },
  {
    encoding: 'shift_jis',
    penalty: 4,
    alphabets: JAPANESE,
    commonRanges: [
      [0x8140, 0x8396],
      [0x889f, 0x9872],
    ],
  },
  {
    encoding: 'euc-jp',
    penalty: 7,
    alphabets: JAPANESE,
    commonRanges: [
      [0xa1a1, 0xa5f6],
      [0xb0a1, 0xcfd3],
    ],
  },
  {
    encoding: 'gb18030',
    penalty: 3,
    alphabets: SIMPLIFIED,
    commonRanges: [
      [0xa1a1, 0xa3fe],
      [0xb0a1, 0xd7f9],
    ],
  },
  {
    encoding: 'big5',
    penalty: 4,
    alphabets: TRADITIONAL,
    commonRanges: [
      [0xa140, 0xa1fe],
      [0xa440, 0xc67e],
    ],
  },
  {
    encoding: 'euc-kr',
    penalty: 3,
    alphabets: KOREAN,
    commonRanges: [
      [0xa1a1, 0xa1fe],
      [0xb0a1, 0xc8fe],
    ],
  },
];
