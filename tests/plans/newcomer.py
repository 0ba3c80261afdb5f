"""A whole retailer as sheets. Every name and figure here is invented."""

NEWCOMER = {
    "retailers": """retailer,name,short_name,areas,fuel_scheme,source
sample,見本電力株式会社,見本でんき,tokyo|kansai,,見本の資料
""",
    "brands": """retailer,name,reading
sample,見本の森でんき,みほんのもりでんき
""",
    "plans": """plan,retailer,name,fuel_scheme,condition,stand_in
sample-steps,sample,見本 4段プラン,sample,,0
sample-gas,sample,見本 ガスプラン,none,ガスの契約が必要,0
sample-unsaid,sample,見本 未確認プラン,,,
""",
    "rates": """plan,area,contract,from_bill,basic_30a,minimum_monthly,tier1_to,tier1,tier2_to,tier2,tier3_to,tier3,tier4,source
sample-steps,tokyo,ampere,2026-12,700,2400,100,30,200,32,400,34,28,見本の資料
sample-gas,tokyo,ampere,2026-12,1000,,,27,,,,,,見本の資料
""",  # noqa: E501
    "upfront-fees": """plan,amount,source
sample-steps,0,見本の資料
sample-gas,2000,見本の資料
""",
    "cancellation-rules": """plan,from_start,penalty,first_term_months,assumed,source
sample-steps,,0,,1,見本の資料
sample-gas,2027-01,3000,12,0,見本の資料
""",
    "discounts": """plan,name,kind,amount,first_bill,last_bill,stay_months,optional,customers,source
sample-steps,セット割,percent,1.5,,,,0,corporation|household,見本の資料
sample-gas,キャッシュバック,yen,8000,3,3,24,1,,見本の資料
""",
    "add-ons": """plan,name,kind,monthly_fee,free_bills,source
sample-gas,見本サポート,optional,500,2,見本の資料
""",
    "deferrals": """plan,delay_bills,fee_percent,source
sample-unsaid,3,1,見本の資料
""",
    "fuel-formulas": """scheme,area,part,from_bill,crude_weight,lng_weight,coal_weight,base_price,base_unit,source
sample,tokyo,main,,0.1,0.4,0.6,80000,0.180,見本の資料
sample,tokyo,main,2027-05,0,0.5,0.5,70000,0.200,見本の資料
""",  # noqa: E501
}
