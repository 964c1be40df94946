"""Unique labels for the parts, which say what they are in one of five languages, or nothing."""

from collections import Counter

from .draft import Draft

# English, German, French, Russian and Chinese. A part's role is its English name.
_TABLE = """
frame|Gestell|Bâti|Рама|机架
base|Grundplatte|Socle|Основание|底座
pedestal|Lagerbock|Palier|Стойка|轴承座
guide|Führung|Glissière|Направляющая|导轨
crankcase|Kurbelgehäuse|Carter|Картер|曲轴箱
cylinder|Zylinder|Cylindre|Цилиндр|气缸
cylinder head|Zylinderkopf|Culasse|Головка цилиндра|气缸盖
crank|Kurbel|Manivelle|Кривошип|曲柄
crankshaft|Kurbelwelle|Vilebrequin|Коленвал|曲轴
web|Wange|Flasque|Щека|曲柄臂
coupler|Koppel|Bielle|Шатун|连杆
rod|Pleuel|Bielle|Шатун|连杆
rocker|Schwinge|Balancier|Коромысло|摇杆
lever|Hebel|Levier|Рычаг|杠杆
link|Lasche|Biellette|Тяга|拉杆
slider|Schieber|Coulisseau|Ползун|滑块
piston|Kolben|Piston|Поршень|活塞
yoke|Kurbelschleife|Cadre|Кулиса|滑槽架
block|Gleitstein|Patin|Камень|方块
cap|Deckel|Chapeau|Крышка|连杆盖
eye|Auge|Chape|Проушина|耳环
pin|Bolzen|Axe|Палец|销
shaft|Welle|Arbre|Вал|轴
bush|Buchse|Bague|Втулка|衬套
bearing|Lager|Roulement|Подшипник|轴承
washer|Scheibe|Rondelle|Шайба|垫圈
nut|Mutter|Écrou|Гайка|螺母
screw|Schraube|Vis|Винт|螺钉
key|Passfeder|Clavette|Шпонка|键
flywheel|Schwungrad|Volant|Маховик|飞轮
pulley|Riemenscheibe|Poulie|Шкив|带轮
disc|Läuferscheibe|Disque|Диск|圆盘
fan|Lüfterrad|Hélice|Крыльчатка|风扇
impeller|Laufrad|Roue|Рабочее колесо|叶轮
casing|Gehäuse|Volute|Корпус|外壳
motor|Motor|Moteur|Двигатель|电机
marker|Markierung|Repère|Метка|标记
name plate|Typenschild|Plaque|Табличка|铭牌
guard|Schutzblech|Capot|Кожух|护罩
foot|Fuß|Pied|Ножка|支脚
assembly|Baugruppe|Ensemble|Сборка|组件
sketch|Skizze|Esquisse|Эскиз|草图
"""
_WORDS = {line.split("|")[0]: line.split("|") for line in _TABLE.strip().splitlines()}
_BLANK = ("Part{}", "Body{:03}", "Solid{}", "Cut{:03}", "{}", "4711-{:02}")


class Labeller:
    def __init__(self, draft: Draft, count: int) -> None:
        """For at most `count` labels."""
        random = draft.random
        self._pattern = random.choice(_BLANK) if draft.takes("blank-labels") else None
        is_foreign = not self._pattern and draft.takes("foreign-labels")
        self._language = random.randint(1, 4) if is_foreign else 0
        self._numbering = random.choice(["{} {}", "{}{:03}", "{}_{}"])
        self._numbers = random.sample(range(1, count + 1), count)
        self._used = Counter[str]()

    def label(self, role: str) -> str:
        if self._pattern:
            return self._pattern.format(self._numbers.pop())
        word = _WORDS[role][self._language].capitalize()
        self._used[word] += 1
        return word if self._used[word] == 1 else self._numbering.format(word, self._used[word])
