<?xml version="1.0" encoding="UTF-8"?>
<!--
  A two-lane road with a left bend. The vehicle starts in the right lane behind a slow lorry, lets
  a faster car go by, overtakes in the bend, and returns to the right lane for its goal.
  Times are steps of 0.1 s. Traffic is interpolated between its states.
-->
<commonRoad commonRoadVersion="2020a" benchmarkID="ZAM_Overtake-1_1_T-1" timeStepSize="0.1"
            author="Headway" affiliation="Headway" source="Headway" date="2026-12-20">
  <location><geoNameId>-999</geoNameId><gpsLatitude>999</gpsLatitude><gpsLongitude>999</gpsLongitude></location>
  <scenarioTags><highway/></scenarioTags>

  <lanelet id="1">
    <leftBound>
      <point><x>-40.00</x><y>1.85</y></point>
      <point><x>60.00</x><y>1.85</y></point>
      <point><x>69.91</x><y>2.08</y></point>
      <point><x>79.80</x><y>2.75</y></point>
      <point><x>89.66</x><y>3.88</y></point>
      <point><x>99.45</x><y>5.45</y></point>
      <point><x>109.15</x><y>7.46</y></point>
      <point><x>118.76</x><y>9.91</y></point>
      <point><x>128.25</x><y>12.80</y></point>
      <point><x>137.59</x><y>16.11</y></point>
      <point><x>146.77</x><y>19.85</y></point>
      <point><x>155.78</x><y>24.00</y></point>
      <point><x>164.59</x><y>28.56</y></point>
      <point><x>173.18</x><y>33.51</y></point>
      <point><x>181.53</x><y>38.84</y></point>
      <point><x>189.64</x><y>44.55</y></point>
      <point><x>197.48</x><y>50.62</y></point>
      <point><x>205.03</x><y>57.04</y></point>
      <point><x>354.43</x><y>190.01</y></point>
    </leftBound>
    <rightBound>
      <point><x>-40.00</x><y>-1.85</y></point>
      <point><x>60.00</x><y>-1.85</y></point>
      <point><x>70.08</x><y>-1.62</y></point>
      <point><x>80.14</x><y>-0.93</y></point>
      <point><x>90.16</x><y>0.21</y></point>
      <point><x>100.11</x><y>1.81</y></point>
      <point><x>109.99</x><y>3.85</y></point>
      <point><x>119.76</x><y>6.35</y></point>
      <point><x>129.40</x><y>9.29</y></point>
      <point><x>138.91</x><y>12.66</y></point>
      <point><x>148.25</x><y>16.46</y></point>
      <point><x>157.40</x><y>20.68</y></point>
      <point><x>166.36</x><y>25.31</y></point>
      <point><x>175.10</x><y>30.34</y></point>
      <point><x>183.60</x><y>35.77</y></point>
      <point><x>191.84</x><y>41.57</y></point>
      <point><x>199.81</x><y>47.75</y></point>
      <point><x>207.49</x><y>54.28</y></point>
      <point><x>356.89</x><y>187.25</y></point>
    </rightBound>
    <adjacentLeft ref="2" drivingDir="same"/>
    <laneletType>highway</laneletType>
  </lanelet>

  <lanelet id="2">
    <leftBound>
      <point><x>-40.00</x><y>5.55</y></point>
      <point><x>60.00</x><y>5.55</y></point>
      <point><x>69.74</x><y>5.77</y></point>
      <point><x>79.47</x><y>6.44</y></point>
      <point><x>89.15</x><y>7.54</y></point>
      <point><x>98.78</x><y>9.08</y></point>
      <point><x>108.32</x><y>11.06</y></point>
      <point><x>117.76</x><y>13.48</y></point>
      <point><x>127.09</x><y>16.31</y></point>
      <point><x>136.27</x><y>19.57</y></point>
      <point><x>145.30</x><y>23.25</y></point>
      <point><x>154.16</x><y>27.33</y></point>
      <point><x>162.81</x><y>31.80</y></point>
      <point><x>171.26</x><y>36.67</y></point>
      <point><x>179.47</x><y>41.91</y></point>
      <point><x>187.44</x><y>47.53</y></point>
      <point><x>195.15</x><y>53.49</y></point>
      <point><x>202.57</x><y>59.81</y></point>
      <point><x>351.97</x><y>192.77</y></point>
    </leftBound>
    <rightBound>
      <point><x>-40.00</x><y>1.85</y></point>
      <point><x>60.00</x><y>1.85</y></point>
      <point><x>69.91</x><y>2.08</y></point>
      <point><x>79.80</x><y>2.75</y></point>
      <point><x>89.66</x><y>3.88</y></point>
      <point><x>99.45</x><y>5.45</y></point>
      <point><x>109.15</x><y>7.46</y></point>
      <point><x>118.76</x><y>9.91</y></point>
      <point><x>128.25</x><y>12.80</y></point>
      <point><x>137.59</x><y>16.11</y></point>
      <point><x>146.77</x><y>19.85</y></point>
      <point><x>155.78</x><y>24.00</y></point>
      <point><x>164.59</x><y>28.56</y></point>
      <point><x>173.18</x><y>33.51</y></point>
      <point><x>181.53</x><y>38.84</y></point>
      <point><x>189.64</x><y>44.55</y></point>
      <point><x>197.48</x><y>50.62</y></point>
      <point><x>205.03</x><y>57.04</y></point>
      <point><x>354.43</x><y>190.01</y></point>
    </rightBound>
    <adjacentRight ref="1" drivingDir="same"/>
    <laneletType>highway</laneletType>
  </lanelet>

  <dynamicObstacle id="11">
    <type>truck</type>
    <shape><rectangle><length>10</length><width>2.5</width></rectangle></shape>
    <initialState><position><point><x>70.00</x><y>0.23</y></point></position><orientation><exact>0.045</exact></orientation><time><exact>0</exact></time><velocity><exact>9</exact></velocity></initialState>
    <trajectory>
      <state><position><point><x>78.98</x><y>0.82</y></point></position><orientation><exact>0.086</exact></orientation><time><exact>10</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>87.92</x><y>1.78</y></point></position><orientation><exact>0.127</exact></orientation><time><exact>20</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>96.83</x><y>3.10</y></point></position><orientation><exact>0.168</exact></orientation><time><exact>30</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>105.67</x><y>4.79</y></point></position><orientation><exact>0.209</exact></orientation><time><exact>40</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>114.43</x><y>6.84</y></point></position><orientation><exact>0.250</exact></orientation><time><exact>50</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>123.10</x><y>9.24</y></point></position><orientation><exact>0.291</exact></orientation><time><exact>60</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>131.67</x><y>12.00</y></point></position><orientation><exact>0.332</exact></orientation><time><exact>70</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>140.11</x><y>15.11</y></point></position><orientation><exact>0.373</exact></orientation><time><exact>80</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>148.43</x><y>18.55</y></point></position><orientation><exact>0.414</exact></orientation><time><exact>90</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>156.59</x><y>22.34</y></point></position><orientation><exact>0.455</exact></orientation><time><exact>100</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>164.59</x><y>26.45</y></point></position><orientation><exact>0.495</exact></orientation><time><exact>110</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>172.42</x><y>30.89</y></point></position><orientation><exact>0.536</exact></orientation><time><exact>120</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>180.06</x><y>35.65</y></point></position><orientation><exact>0.577</exact></orientation><time><exact>130</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>187.50</x><y>40.71</y></point></position><orientation><exact>0.618</exact></orientation><time><exact>140</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>194.73</x><y>46.08</y></point></position><orientation><exact>0.659</exact></orientation><time><exact>150</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>201.73</x><y>51.73</y></point></position><orientation><exact>0.700</exact></orientation><time><exact>160</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>208.50</x><y>57.66</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>170</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>215.23</x><y>63.64</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>180</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>221.95</x><y>69.62</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>190</exact></time><velocity><exact>9</exact></velocity></state>
      <state><position><point><x>228.67</x><y>75.61</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>200</exact></time><velocity><exact>9</exact></velocity></state>
    </trajectory>
  </dynamicObstacle>

  <dynamicObstacle id="12">
    <type>car</type>
    <shape><rectangle><length>4.6</length><width>1.8</width></rectangle></shape>
    <initialState><position><point><x>-6.00</x><y>3.70</y></point></position><orientation><exact>0.000</exact></orientation><time><exact>0</exact></time><velocity><exact>22</exact></velocity></initialState>
    <trajectory>
      <state><position><point><x>16.00</x><y>3.70</y></point></position><orientation><exact>0.000</exact></orientation><time><exact>10</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>38.00</x><y>3.70</y></point></position><orientation><exact>0.000</exact></orientation><time><exact>20</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>60.00</x><y>3.70</y></point></position><orientation><exact>0.000</exact></orientation><time><exact>30</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>81.59</x><y>4.78</y></point></position><orientation><exact>0.100</exact></orientation><time><exact>40</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>102.97</x><y>8.01</y></point></position><orientation><exact>0.200</exact></orientation><time><exact>50</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>123.92</x><y>13.36</y></point></position><orientation><exact>0.300</exact></orientation><time><exact>60</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>144.23</x><y>20.77</y></point></position><orientation><exact>0.400</exact></orientation><time><exact>70</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>163.70</x><y>30.18</y></point></position><orientation><exact>0.500</exact></orientation><time><exact>80</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>182.13</x><y>41.48</y></point></position><orientation><exact>0.600</exact></orientation><time><exact>90</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>199.34</x><y>54.56</y></point></position><orientation><exact>0.700</exact></orientation><time><exact>100</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>215.76</x><y>69.06</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>110</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>232.19</x><y>83.69</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>120</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>248.62</x><y>98.32</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>130</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>265.06</x><y>112.94</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>140</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>281.49</x><y>127.57</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>150</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>297.92</x><y>142.20</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>160</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>314.36</x><y>156.82</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>170</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>330.79</x><y>171.45</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>180</exact></time><velocity><exact>22</exact></velocity></state>
      <state><position><point><x>347.23</x><y>186.07</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>190</exact></time><velocity><exact>22</exact></velocity></state>
    </trajectory>
  </dynamicObstacle>

  <dynamicObstacle id="13">
    <type>car</type>
    <shape><rectangle><length>4.4</length><width>1.8</width></rectangle></shape>
    <initialState><position><point><x>74.74</x><y>4.20</y></point></position><orientation><exact>0.068</exact></orientation><time><exact>0</exact></time><velocity><exact>21</exact></velocity></initialState>
    <trajectory>
      <state><position><point><x>95.24</x><y>6.59</y></point></position><orientation><exact>0.164</exact></orientation><time><exact>10</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>115.42</x><y>10.92</y></point></position><orientation><exact>0.259</exact></orientation><time><exact>20</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>135.09</x><y>17.15</y></point></position><orientation><exact>0.355</exact></orientation><time><exact>30</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>154.08</x><y>25.23</y></point></position><orientation><exact>0.450</exact></orientation><time><exact>40</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>172.22</x><y>35.09</y></point></position><orientation><exact>0.545</exact></orientation><time><exact>50</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>189.33</x><y>46.62</y></point></position><orientation><exact>0.641</exact></orientation><time><exact>60</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>205.30</x><y>59.76</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>70</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>220.98</x><y>73.72</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>80</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>236.67</x><y>87.68</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>90</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>252.36</x><y>101.64</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>100</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>268.04</x><y>115.60</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>110</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>283.73</x><y>129.56</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>120</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>299.42</x><y>143.52</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>130</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>315.11</x><y>157.49</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>140</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>330.79</x><y>171.45</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>150</exact></time><velocity><exact>21</exact></velocity></state>
      <state><position><point><x>346.48</x><y>185.41</y></point></position><orientation><exact>0.727</exact></orientation><time><exact>160</exact></time><velocity><exact>21</exact></velocity></state>
    </trajectory>
  </dynamicObstacle>

  <planningProblem id="100">
    <initialState>
      <position><point><x>10.00</x><y>0.00</y></point></position>
      <orientation><exact>0</exact></orientation>
      <time><exact>0</exact></time>
      <velocity><exact>18</exact></velocity>
      <yawRate><exact>0</exact></yawRate>
      <slipAngle><exact>0</exact></slipAngle>
    </initialState>
    <goalState>
      <position>
        <rectangle>
          <length>20</length><width>3.5</width><orientation>0.727</orientation>
          <center><x>254.82</x><y>98.88</y></center>
        </rectangle>
      </position>
      <orientation><intervalStart>0.58</intervalStart><intervalEnd>0.88</intervalEnd></orientation>
      <time><intervalStart>120</intervalStart><intervalEnd>200</intervalEnd></time>
    </goalState>
  </planningProblem>
</commonRoad>
