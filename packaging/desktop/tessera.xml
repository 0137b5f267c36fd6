<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-cell-devs">
    <comment>Cell-DEVS model</comment>
    <sub-class-of type="text/plain"/>
    <icon name="tessera"/>
    <glob pattern="*.ma"/>
  </mime-type>
  <mime-type type="application/x-tessera-run">
    <comment>Tessera saved run</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="tessera"/>
    <glob pattern="*.tsr"/>
    <magic priority="60">
      <match type="string" offset="0" value="SQLite format 3">
        <match type="string" offset="68" value="TSSR"/>
      </match>
    </magic>
  </mime-type>
</mime-info>
