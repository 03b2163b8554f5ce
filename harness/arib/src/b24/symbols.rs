//! The additional kanji (rows 85 and 86) and additional symbols (rows 90 to 94), as Unicode.
//!
//! The values are those that libaribcaption gives; aribb24.js agrees on all but 92-26 to 92-31.
//! 92-56 to 92-85 have no characters of their own in Unicode and take private-use values.

/// Each row's number and its characters from cell 1, with NUL for a cell that has none.
pub const ROWS: [(u8, &str); 7] = [
    (
        85,
        "㐂𠅘份仿侚俉傜儞冼㔟匇卡卬詹𠮷呍咖咜咩唎啊噲囤圳圴\u{FA10}墀姤娣\
         婕寬\u{FA11}㟢庬弴彅德怗\u{FA6B}愰昤曈曙曺曻桒鿄椑椻橅檑櫛𣏌𣏾𣗄\
         毱泠洮\u{FA45}涿淊淸\u{FA46}潞濹灤\u{FA6C}𤋮煇燁爀玟玨珉珖琛琡\
         \u{FA4A}琦琪琬琹瑋㻚畵疁睲䂓磈磠祇禮鿆䄃",
    ),
    (
        86,
        "鿅秚稞筿簱䉤綋羡脘脺\u{FA6D}芮葛蓜蓬蕙藎蝕蟬蠋裵角諶跎辻迶郝鄧鄭\
         醲鈳銈錡鍈閒雞餃饀髙鯖鷗麴麵",
    ),
    (
        90,
        "⛌⛍❗⛏⛐⛑\0⛒⛕⛓⛔\0\0\0\0🅿🆊\0\0⛖⛗⛘⛙⛚⛛⛜⛝⛞⛟⛠⛡⭕\
         ㉈㉉㉊㉋㉌㉍㉎㉏\0\0\0\0⒑⒒⒓🅊🅌🄿🅆🅋🈐🈑🈒🈓🅂🈔🈕🈖🅍🄱🄽⬛\
         ⬤🈗🈘🈙🈚🈛⚿🈜🈝🈞🈟🈠🈡🈢🈣🈤🈥🅎㊙🈀",
    ),
    (
        91,
        "⛣⭖⭗⭘⭙☓㊋〒⛨㉆㉅⛩࿖⛪⛫⛬♨⛭⛮⛯⚓✈⛰⛱⛲⛳⛴⛵🅗ⒹⓈ⛶\
         🅟🆋🆍🆌🅹⛷⛸⛹⛺🅻☎⛻⛼⛽⛾🅼⛿",
    ),
    (
        92,
        "➡⬅⬆⬇⬯⬮年月日円㎡㎥㎝㎠㎤🄀⒈⒉⒊⒋⒌⒍⒎⒏⒐氏副元故前新🄁\
         🄂🄃🄄🄅🄆🄇🄈🄉🄊㈳㈶㈲㈱㈹㉄▶◀〖〗⟐²³🄭\u{E2A5}\u{E2A6}\
         \u{E2A7}\u{E2A8}\u{E2A9}\u{E2AA}\u{E2AB}\u{E2AC}\u{E2AD}\u{E2AE}\
         \u{E2AF}\u{E2B0}\u{E2B1}\u{E2B2}\u{E2B3}\u{E2B4}\u{E2B5}\u{E2B6}\
         \u{E2B7}\u{E2B8}\u{E2B9}\u{E2BA}\u{E2BB}\u{E2BC}\u{E2BD}\u{E2BE}\
         \u{E2BF}\u{E2C0}\u{E2C1}\u{E2C2}🄬🄫㉇🆐🈦℻",
    ),
    (
        93,
        "㈪㈫㈬㈭㈮㈯㈰㈷㍾㍽㍼㍻№℡〶⚾🉀🉁🉂🉃🉄🉅🉆🉇🉈🄪🈧🈨🈩🈔🈪🈫\
         🈬🈭🈮🈯🈰🈱ℓ㎏㎐㏊㎞㎢㍱\0\0½↉⅓⅔¼¾⅕⅖⅗⅘⅙⅚⅐⅛⅑⅒☀\
         ☁☂⛄☖☗⛉⛊♦♥♣♠⛋⨀‼⁉⛅☔⛆☃⛇⚡⛈\0⚞⚟♬☎",
    ),
    (
        94,
        "ⅠⅡⅢⅣⅤⅥⅦⅧⅨⅩⅪⅫ⑰⑱⑲⑳⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽⑾⑿㉑㉒㉓㉔\
         🄐🄑🄒🄓🄔🄕🄖🄗🄘🄙🄚🄛🄜🄝🄞🄟🄠🄡🄢🄣🄤🄥🄦🄧🄨🄩㉕㉖㉗㉘㉙㉚\
         ①②③④⑤⑥⑦⑧⑨⑩⑪⑫⑬⑭⑮⑯❶❷❸❹❺❻❼❽❾❿⓫⓬㉛",
    ),
];
