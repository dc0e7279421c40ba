<network>
  <meta><time>20240131-1815</time><unit>GBITPERSEC</unit></meta>
  <demands>
    <demand id="d1"><source>1</source><target>2</target><demandValue>4</demandValue></demand>
  </demands>
</network>
