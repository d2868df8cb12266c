// A few spans, set only to learn whether they can be.
#import "common.typ": data, fonts, rich
#set document(date: datetime(year: 2000, month: 1, day: 1))
#set text(font: fonts)
#for span in data [#rich((span,)) ]
