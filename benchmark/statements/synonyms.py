"""What analysts call the items in English, Croatian, Serbian and Bosnian.

Names are written without diacritics; Cyrillic headers are transliterated before they are compared.
"""

import re
from difflib import get_close_matches
from functools import cache, lru_cache

from benchmark.statements.headers import plain
from benchmark.statements.vocabulary import ITEMS, RATIOS

_NAMES = {
    "total_assets": "assets, ta, balance sheet total, ukupna aktiva, ukupno aktiva, aktiva, ukupna imovina, imovina, "
    "poslovna imovina, poslovna aktiva, ukupna sredstva, bilansna aktiva, bilancna suma",
    "current_assets": "total current assets, ca, kratkotrajna imovina, obrtna imovina, obrtna sredstva, "
    "tekuca imovina, tekuca sredstva, tekuca aktiva, kratkorocna imovina",
    "fixed_assets": "non current assets, noncurrent assets, dugotrajna imovina, stalna imovina, stalna sredstva",
    "intangible_assets": "intangibles, intangible fixed assets, nematerijalna imovina, nematerijalna ulaganja, "
    "nematerijalna sredstva",
    "inventory": "inventories, stock, stocks, zalihe",
    "receivables": "debtors, accounts receivable, trade receivables, potrazivanja, kratkorocna potrazivanja, "
    "potrazivanja od kupaca, kupci",
    "cash": "cash and cash equivalents, cash cash equivalent, cash and equivalents, novac, novac u banci i blagajni, "
    "novac i novcani ekvivalenti, gotovina, gotovina i gotovinski ekvivalenti, gotovinski ekvivalenti i gotovina",
    "total_liabilities": "liabilities, tl, ukupne obveze, ukupne obaveze, ukupno obveze, obveze, obaveze",
    "current_liabilities": "total current liabilities, cl, short term liabilities, kratkorocne obveze, "
    "kratkorocne obaveze, tekuce obveze, tekuce obaveze",
    "long_term_liabilities": "non current liabilities, noncurrent liabilities, dugorocne obveze, dugorocne obaveze",
    "provisions": "rezerviranja, rezervisanja, dugorocna rezerviranja, dugorocna rezervisanja",
    "equity": "total equity, shareholders funds, shareholders equity, book equity, kapital, kapital i rezerve, "
    "vlastiti kapital, sopstveni kapital, vlasnicki kapital, glavnica",
    "retained_earnings": "retained profit, zadrzana dobit, zadrzani dobitak, zadrzana dobit ili preneseni gubitak, "
    "nerasporedena dobit, nerasporedeni dobitak, nerasporeden dobitak, akumulirana dobit",
    "market_equity": "market value, market cap, market capitalisation, market capitalization, market value of equity, "
    "trzisna kapitalizacija, trzisna vrijednost kapitala, trzisna vrednost kapitala",
    "working_capital": "net working capital, net current assets, wc, radni kapital, neto radni kapital, "
    "obrtni kapital, neto obrtni kapital, neto obrtni fond",
    "sales": "net sales, turnover, sales revenue, prihodi od prodaje, prihod od prodaje, prodaja",
    "operating_revenue": "operating revenues, operating revenue turnover, poslovni prihodi, poslovni prihod",
    "total_revenue": "revenue, revenues, total revenues, ukupni prihodi, ukupan prihod, ukupni prihod, prihodi",
    "operating_expenses": "operating costs, total operating expenses, poslovni rashodi",
    "cost_of_sales": "cost of goods sold, costs of goods sold, cogs, troskovi prodane robe, troskovi prodate robe, "
    "nabavna vrijednost prodane robe, nabavna vrijednost prodate robe, nabavna vrednost prodate robe",
    "ebit": "operating profit, operating income, operating p l ebit, operating profit loss ebit, poslovna dobit, "
    "poslovni dobitak, poslovni rezultat, operativna dobit, dobit prije kamata i poreza, dobit pre kamata i poreza",
    "pretax_profit": "ebt, profit before tax, p l before tax, pre tax profit, income before taxes, dobit prije poreza, "
    "dobit prije oporezivanja, dobit pre oporezivanja, dobitak pre oporezivanja, dobitak prije oporezivanja, "
    "bruto dobit, dobit ili gubitak prije oporezivanja",
    "net_income": "net profit, ni, profit after tax, p l for period net income, profit loss for the period net income, "
    "neto dobit, neto dobitak, neto rezultat, dobit razdoblja, dobit ili gubitak razdoblja, dobit nakon oporezivanja",
    "interest_expense": "interest, interest paid, interest expenses, kamate, rashodi od kamata, rashodi kamata, "
    "troskovi kamata, rashodi s osnove kamata",
    "depreciation": "depreciation and amortisation, depreciation and amortization, depreciation amortization, "
    "amortizacija, troskovi amortizacije",
    "return_on_assets": "roa, ni ta, rentabilnost imovine, povrat na imovinu, prinos na imovinu",
    "return_on_equity": "roe, rentabilnost kapitala, povrat na kapital, prinos na kapital",
    "ebit_to_assets": "ebit ta",
    "retained_earnings_to_assets": "re ta",
    "working_capital_to_assets": "wc ta",
    "sales_to_assets": "s ta, asset turnover, koeficijent obrtaja ukupne imovine, koeficijent obrta imovine",
    "liabilities_to_assets": "tl ta, debt ratio, koeficijent zaduzenosti, zaduzenost",
    "equity_to_assets": "e ta, equity ratio, koeficijent vlastitog financiranja, koeficijent sopstvenog finansiranja",
    "equity_to_liabilities": "e tl",
    "current_ratio": "ca cl, tekuca likvidnost, koeficijent tekuce likvidnosti, opsta likvidnost",
    "quick_ratio": "ubrzana likvidnost, koeficijent ubrzane likvidnosti",
    "cash_ratio": "trenutna likvidnost, koeficijent trenutne likvidnosti",
    "net_margin": "neto marza, neto profitna marza",
    "ebit_margin": "ebit marza",
    "ebitda_margin": "ebitda marza",
    "receivable_days": "collection period, dani naplate, dani naplate potrazivanja",
    # Roles of columns that are not figures.
    "firm": "id, firm id, company id, bvd id, bvd id number, gvkey, isin, tax id, vat number, oib, mb, mbs, jib, pib, "
    "maticni broj, sifra firme, sifra poduzeca, sifra preduzeca, id broj, client id",
    "firm_name": "name, company, company name, company name latin alphabet, client, naziv, naziv tvrtke, naziv firme, "
    "naziv poduzeca, naziv preduzeca, tvrtka, firma, poduzece, preduzece, klijent, subjekt",
    "row_number": "no, nr, row, index, unnamed 0, rb, r br, rbr, redni broj",
    "year": "fyear, fiscal year, period, date, closing date, godina, god, poslovna godina, razdoblje, datum",
    "label": "status, status label, class, target, outcome, insolvent, bankrupt, bankruptcy, failed, default, "
    "stecaj, u stecaju, insolventan, insolventnost, blokada, ishod, stanje",
    "days_blocked": "days past due, days overdue, dani blokade, broj dana blokade, dani kasnjenja, dani docnje",
    "sector": "industry, nace, nace code, sektor, djelatnost, delatnost, nkd, sifra djelatnosti, sifra delatnosti",
}
_UNITS = re.compile(
    r"\b(u|in|th|m|mil|000|thousands?|tis|tisucama|hiljadama|eur|usd|hrk|kn|km|bam|rsd|din|aop \d+)\b"
)


def _words(header: str) -> str:
    words = re.sub(r"[\W_]+", " ", plain(header).replace("dj", "d"))
    return "".join(_UNITS.sub("", words).split())


@cache
def _meanings() -> dict[str, str]:
    names = {name: f"{name}, {_NAMES.get(name, name)}" for name in (*ITEMS, *RATIOS, *_NAMES)}
    return {
        _words(synonym): name for name, synonyms in names.items() for synonym in synonyms.split(",")
    }


@lru_cache(maxsize=8192)
def meaning(header: str) -> str | None:
    """The item, ratio or role that a header names, ignoring its unit."""
    return _meanings().get(_words(header))


@lru_cache(maxsize=8192)
def likely_meaning(header: str) -> str | None:
    """A looser guess, which allows for a remark in brackets or a slip of the pen."""
    bare = re.sub(r"\(.*?\)|\[.*?\]|^\s*([A-Z]|[IVX]+|\d+)[.)]\s", "", header)
    close = get_close_matches(_words(bare), _meanings(), n=1, cutoff=0.93)
    return meaning(bare) or (_meanings()[close[0]] if close else None)


def is_identifier(header: str) -> bool:
    return meaning(header) in {"firm", "firm_name", "row_number"} or bool(
        re.search(r"(?i)[\s_]id$", header)
    )
