---
lab_ontap: {}
lab_astra: {}
lab_allow: []
