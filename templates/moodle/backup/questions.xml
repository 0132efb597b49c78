<?xml version="1.0" encoding="UTF-8"?>
{% macro category(id, name, parent) %}
<question_category id="{{ id }}">
  <name>{{ name }}</name>
  <contextid>3</contextid>
  <contextlevel>70</contextlevel>
  <contextinstanceid>1</contextinstanceid>
  <info></info>
  <infoformat>1</infoformat>
  <stamp>taskgen+{{ tag }}+c{{ id }}</stamp>
  <parent>{{ parent }}</parent>
  <sortorder>{{ id }}</sortorder>
  <idnumber>$@NULL@$</idnumber>
  <question_bank_entries>
{{ caller() }}
  </question_bank_entries>
</question_category>
{% endmacro %}
{% macro entry(id, parent, category, question, qtype, text, feedback, mark) %}
<question_bank_entry id="{{ id }}">
  <questioncategoryid>{{ category }}</questioncategoryid>
  <idnumber>{{ "$@NULL@$" if parent else question.idnumber }}</idnumber>
  <ownerid>$@NULL@$</ownerid>
  <question_version>
  <question_versions id="{{ id }}">
  <version>1</version>
  <status>ready</status>
  <questions>
  <question id="{{ id }}">
    <parent>{{ parent }}</parent>
    <name>{{ question.name }}</name>
    <questiontext>{{ text }}</questiontext>
    <questiontextformat>1</questiontextformat>
    <generalfeedback>{{ feedback }}</generalfeedback>
    <generalfeedbackformat>1</generalfeedbackformat>
    <defaultmark>{{ mark }}</defaultmark>
    <penalty>0</penalty>
    <qtype>{{ qtype }}</qtype>
    <length>1</length>
    <stamp>taskgen+{{ question.idnumber }}+{{ id }}</stamp>
    <timecreated>{{ now }}</timecreated>
    <timemodified>{{ now }}</timemodified>
    <createdby>$@NULL@$</createdby>
    <modifiedby>$@NULL@$</modifiedby>
    <plugin_qtype_{{ qtype }}_question>
{{ caller() }}
    </plugin_qtype_{{ qtype }}_question>
  </question>
  </questions>
  </question_versions>
  </question_version>
</question_bank_entry>
{% endmacro %}
{% macro options(id, field) %}
{% set numbered = field.alternatives | zip(answer_ids) | list %}
<answers>
{% for alternative, answer in numbered %}
<answer id="{{ answer }}">
  <answertext>{{ alternative.answer }}</answertext>
  <answerformat>{{ 0 if field.kind == "numerical" else 1 }}</answerformat>
  <fraction>{{ alternative.percent / 100 }}</fraction>
  <feedback>{{ alternative.feedback }}</feedback>
  <feedbackformat>1</feedbackformat>
</answer>
{% endfor %}
</answers>
{% if field.kind == "numerical" %}
<numerical_options>
<numerical_option id="{{ id }}">
  <showunits>3</showunits><unitsleft>0</unitsleft><unitgradingtype>0</unitgradingtype><unitpenalty>1</unitpenalty>
</numerical_option>
</numerical_options>
<numerical_records>
{% for alternative, answer in numbered %}
<numerical_record id="{{ answer }}"><answer>{{ answer }}</answer><tolerance>{{ alternative.tolerance }}</tolerance></numerical_record>
{% endfor %}
</numerical_records>
{% else %}
<multichoice id="{{ id }}">
  <layout>0</layout><single>1</single><shuffleanswers>0</shuffleanswers><answernumbering>0</answernumbering>
  {% for name in ("correctfeedback", "partiallycorrectfeedback", "incorrectfeedback") %}
  <{{ name }}></{{ name }}><{{ name }}format>1</{{ name }}format>
  {% endfor %}
  <shownumcorrect>0</shownumcorrect><showstandardinstruction>0</showstandardinstruction>
</multichoice>
{% endif %}
{% endmacro %}
<question_categories>
{% call category(1, "top", 0) %}{% endcall %}
{% call category(2, quiz.category, 1) %}{% endcall %}
{% for slot in quiz.slots %}
{% set own = loop.index + 2 %}
{% call category(own, slot.name, 2) %}
{% for id, question in questions[own - 3] %}
{% call entry(id, 0, own, question, "multianswer", question.text.html, question.solution.html,
              question.fields | sum("weight")) %}
<multianswer id="{{ id }}">
  <question>{{ id }}</question>
  <sequence>{{ range(id + 1, id + 1 + question.fields | length) | join(",") }}</sequence>
</multianswer>
{% endcall %}
{% for field in question.fields %}
{% set part = id + loop.index %}
{% call entry(part, id, own, question, field.kind, field.code, "", field.weight) %}
{{ options(part, field) }}
{% endcall %}
{% endfor %}
{% endfor %}
{% endcall %}
{% endfor %}
</question_categories>
