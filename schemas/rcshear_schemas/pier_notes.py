"""What the pier check says about a row."""

from rcshear_core.base.text import Text

PIER_NOTES: dict[str, Text] = {
    "no_pier_demand": Text("the row gives no weights, ground, zone or class, so the pier is not checked against a design motion", "重量・地盤種別・地域・重要度が未入力のため、地震時保有水平耐力法の照査は行っていない"),
    "pier_not_checked": Text("the pier check needs a cantilever with Fc up to 60, and all of its section", "保有耐力の照査には、片持ち、Fc 60 以下、断面の全入力が必要"),
    "assumed:hoop_free_length": Text("the hoops are taken to run the whole width with no ties", "横拘束筋の有効長は中間帯鉄筋のない全幅と仮定"),
    "assumed:period": Text("the period is from the pier's own stiffness, and no shorter than the spectrum's plateau", "固有周期は橋脚の剛性から算定（短周期側の低減は考慮しない）"),
    "assumed:no_jacket_bars": Text("no bars of the jacket are taken as anchored", "巻立て部の軸方向鉄筋はフーチングに定着しないと仮定"),
    "dynamics_not_checked": Text("above 1.5 s or 30 m the code asks for dynamic analysis", "固有周期1.5秒超または高さ30 m超は動的解析が必要"),
    "cracks_last": Text("the ultimate moment is no more than the cracking moment, so the allowed ductility is 1", "終局曲げモーメントがひび割れ曲げモーメント以下のため許容塑性率は 1"),
    "jacket_loads_foundation": Text("the jacket's anchored bars load the foundation, which is not checked", "定着鉄筋により基礎の負担が増える（基礎は未照査）"),
    "pier_jacketed": Text("the strengths are those of the jacketed pier", "強度は巻立て後の値"),
}  # fmt: skip
