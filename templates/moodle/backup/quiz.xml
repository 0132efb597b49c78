<?xml version="1.0" encoding="UTF-8"?>
{# Context 3 is the quiz's own. Category 1 is its top, 2 the assignment's, and the tasks' follow. #}
<activity id="1" moduleid="1" modulename="quiz" contextid="3">
<quiz id="1">
  <name>{{ quiz.name }}</name>
  <intro></intro>
  <introformat>1</introformat>
  <overduehandling>autosubmit</overduehandling>
  <preferredbehaviour>deferredfeedback</preferredbehaviour>
  <attempts_number>1</attempts_number>
  <grademethod>1</grademethod>
  <decimalpoints>2</decimalpoints>
  <questiondecimalpoints>-1</questiondecimalpoints>
  {% for name, times in review.items() %}
  <review{{ name }}>{{ times }}</review{{ name }}>
  {% endfor %}
  <questionsperpage>1</questionsperpage>
  <navmethod>free</navmethod>
  <sumgrades>{{ total }}</sumgrades>
  <grade>{{ total }}</grade>
  <timecreated>{{ now }}</timecreated>
  <timemodified>{{ now }}</timemodified>
  <password></password>
  <subnet></subnet>
  <browsersecurity>-</browsersecurity>
  {% for name in ("timeopen", "timeclose", "timelimit", "graceperiod", "canredoquestions", "attemptonlast",
                  "shuffleanswers", "delay1", "delay2", "showuserpicture", "showblocks") %}
  <{{ name }}>0</{{ name }}>
  {% endfor %}
  <question_instances>
    {% for slot in quiz.slots %}
    <question_instance id="{{ loop.index }}">
      <slot>{{ loop.index }}</slot>
      <page>{{ loop.index }}</page>
      <requireprevious>0</requireprevious>
      <maxmark>{{ slot.marks }}</maxmark>
      <question_set_reference id="{{ loop.index }}">
        <usingcontextid>3</usingcontextid>
        <component>mod_quiz</component>
        <questionarea>slot</questionarea>
        <questionscontextid>3</questionscontextid>
        <filtercondition>{"questioncategoryid":{{ loop.index + 2 }},"includingsubcategories":false}</filtercondition>
      </question_set_reference>
    </question_instance>
    {% endfor %}
  </question_instances>
  <sections>
    <section id="1"><firstslot>1</firstslot><heading></heading><shufflequestions>0</shufflequestions></section>
  </sections>
</quiz>
</activity>
