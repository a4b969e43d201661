"""Made by tools/make_font.py from tools/font.txt."""

# fmt: off
DOTS = (
    b'BCJKRSZ[bcrsBDJLRTBDJLPQRSTUVZ\\`abcdefjlrtCIJKLMNPSYZ[\\]cfhijklmsAFHJMQT[beilnpu'
    b'BCILQSYZ^`cehlqrsuvCKSDKRZbktBKT\\dkrKQSUZ[\\acekKSYZ[\\]ckjkrsyzYZ[\\]jkrsFMT[bipAB'
    b'CDEHIMNPQTUVXY[]^`abefhimnqrstuCDIJKLST[\\cdklqrstuvABCDEHIMNUVZ[\\]abhipqrstuv@AB'
    b'CDEMNUVZ[\\]efmnpqrstu@ADEHILMPQTUXY\\]`abcdeflmtu@ABCDEFHIPQXYZ[\\]efmnpqrstuBCDEI'
    b'JPQXYZ[\\]`aefhimnqrstu@ABCDEFMNTU[\\bcjkrsABCDEHIMNPQUVYZ[\\]`aefhimnqrstuABCDEHIM'
    b'NPQUVYZ[\\]^eflmqrstJKRSbcjkRSZ[jkrsyzLMRSXYbclmQRSTUabcdeIJST]^cdijABCDEHIMNUV[\\'
    b']cdstABCDEHNPSTUVXZ^`cdefhqrstuABCDEHIMNPQUVXYZ[\\]^`aefhimnpquv@ABCDEHIMNPQUVXYZ'
    b'[\\]`aefhimnpqrstuABCDEFHIPQXY`ahiqrstuv@ABCDEHIMNPQUVXY]^`aefhimnpqrstu@ABCDEFHI'
    b'PQXYZ[\\`ahipqrstuv@ABCDEFHIPQXYZ[\\`ahipqABCDEFHIPQXY\\]^`aefhimnqrstuv@AEFHIMNPQU'
    b'VXYZ[\\]^`aefhimnpquvABCDEFKLST[\\cdklqrstuvCDEFMNUV]^efhimnqrstu@AEFHILMPQSTXYZ[`'
    b'acdhilmpquv@AHIPQXY`ahipqrstuv@AEFHIJLMNPQSUVXY[]^`aefhimnpquv@AEFHIJMNPQSUVXY\\]'
    b'^`aefhimnpquvABCDEHIMNPQUVXY]^`aefhimnqrstu@ABCDEHIMNPQUVXYZ[\\]`ahipqABCDEHIMNPQ'
    b'UVXY]^`aefhikmnqrstu|}~@ABCDEHIMNPQUVXYZ[\\]`aefhimnpquvABCDEFHIPQYZ[\\]efmnpqrstu'
    b'ABCDEFKLST[\\cdklst@AEFHIMNPQUVXY]^`aefhimnqrstu@AEFHIMNPQUVXY]^abdejkls@AEFHIMNP'
    b'QUVXY[]^`acefhijlmnpquv@AEFHIMNQRTUZ[\\abdehimnpquvABEFIJMNQRUVZ[\\]cdklst@ABCDEFL'
    b'MSTZ[abhipqrstuvBCDEJKRSZ[bcjkrstu@IR[dmvABCDKLST[\\cdklqrstCJKLQRTUxyz{|}~BCKLQR'
    b'STU]^abcdefhimnqrstuv@AHIPQRSTUXY]^`aefhimnpqrstuQRSTUVXY`ahiqrstuvEFMNQRSTUVXY]'
    b'^`aefhimnqrstuvQRSTUXY]^`abcdefhiqrstuCDEFJKPQRSTUZ[bcjkrsQRSTUVXY]^`aefijklmnuv'
    b'yz{|}@AHIPQRSTUXY]^`aefhimnpquvCDQRST[\\cdklqrstuvDERSTU\\]delmtuyz{|@AHIPQUVXY\\]`'
    b'abcdhilmpquvABCJKRSZ[bcjkstuvPQRSTUXY[]^`acefhikmnpqsuvPQRSTUXY]^`aefhimnpquvQRS'
    b'TUXY]^`aefhimnqrstuPQRSTUXY]^`aefhijklmpqxyQRSTUVXY]^`aefijklmnuv}~PQSTUVXYZ`ahi'
    b'pqQRSTUVXYabcdemnpqrstuBCJKPQRSTUVZ[bcjkstuvPQUVXY]^`aefhimnqrstuvPQUVXY]^`aefij'
    b'lmrstPQSUVXY[]^`acefhikmnqrtuPQUVYZ\\]bcdijlmpquvPQUVXY]^`aefijklmnuvyz{|}PQRSTUV'
    b'\\]bcdijpqrstuvCDEJKRSXYZbcjkstuCKS[cks{ABCKLST\\]^cdklqrsQRVX[^`de@BDFIKMPRTVY[]`'
    b'bdfikmprtvy{}'
)
STARTS = (
    0, 0, 12, 18, 42, 65, 80, 99, 102, 109, 116, 127, 136, 142, 147, 151, 158, 191, 211, 237,
    261, 288, 315, 342, 361, 392, 419, 427, 437, 447, 457, 467, 485, 511, 543, 577, 599, 631,
    658, 680, 709, 740, 762, 783, 811, 830, 862, 893, 923, 949, 983, 1015, 1040, 1058, 1087,
    1111, 1143, 1170, 1192, 1216, 1234, 1241, 1259, 1267, 1274, 1278, 1301, 1329, 1347, 1375,
    1398, 1418, 1445, 1471, 1489, 1507, 1532, 1549, 1575, 1597, 1619, 1643, 1667, 1682, 1703,
    1724, 1746, 1765, 1789, 1808, 1833, 1854, 1871, 1879, 1896, 1905, 1933
)
